// Fitting blocks to one mode of BC7, each with a partition or a rotation of its own.
#if defined(LINTEX_BLOCKS_BC7_FIT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_BLOCKS_BC7_FIT_INL
#undef LINTEX_BLOCKS_BC7_FIT_INL
#else
#define LINTEX_BLOCKS_BC7_FIT_INL
#endif

#include "blocks/bc7/block.h"
#include "blocks/bc7/search.h"
#include "blocks/byte_fit-inl.h"
#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {

// Up to kLanes blocks with the same kind of alpha.
struct Bc7Batch {
  Texels<4> texels;
  Floats variants;  // The partition, or in modes 4 and 5 the channel that is apart.
  bc7::Alpha alpha;
};

struct Bc7Fit {
  // By subset. In modes 4 and 5, the first has the channels that stay together, and the second the other.
  std::array<Ends<4>, 3> codes;
  PerTexel indices;
  PerTexel apart_indices;
  Floats error;
};

// A constant alpha is left out of the fit, and dictates the p-bits that it shares with the color.
inline std::span<const PBitPair> PBitChoicesOf(const bc7::Mode& mode, bc7::Alpha alpha) {
  static constexpr PBitPair kPairs[] = {{0, 0}, {1, 1}, {0, 1}, {1, 0}};
  if (mode.p_bits == bc7::PBits::kNone) return {};
  if (mode.alpha_bits > 0 && alpha != bc7::Alpha::kVaries)
    return {&kPairs[alpha == bc7::Alpha::kOpaque ? 1 : 0], 1};
  return {kPairs, mode.p_bits == bc7::PBits::kPerSubset ? 2U : 4U};
}

inline FitOptions OptionsOf(const bc7::Mode& mode, bc7::Alpha alpha, int stored_bits, int index_bits,
                            bc7::FitEffort effort) {
  const int bits = stored_bits + mode.p_bit_count();
  return {{bits, bits, bits, bits},
          PBitChoicesOf(mode, alpha),
          {(1 << index_bits) - 1, 64},
          std::span(kStarts).first(effort.starts),
          effort.rounds};
}

template <size_t kChannels>
HWY_INLINE void CopyCodes(const Ends<kChannels>& from, Ends<4>& to) {
  for (int e = 0; e < 2; ++e) {
    for (size_t c = 0; c < kChannels; ++c) to[e][c] = from[e][c];
  }
}

// Any mode but 4 and 5.
template <size_t kChannels>
HWY_NOINLINE void FitLines(const Bc7Batch& batch, const bc7::Mode& mode, bc7::FitEffort effort,
                           Bc7Fit& result) {
  const FitOptions options = OptionsOf(mode, batch.alpha, mode.color_bits, mode.index_bits, effort);
  const Texels<kChannels> texels = PickChannels<kChannels>(batch.texels);
  result.indices.fill(Splat(0));
  result.error = Splat(0);
  for (int s = 0; s < mode.subsets; ++s) {
    const Subset<kChannels> subset =
        MakeSubset(texels, MembersOf(PartitionsOf(mode.subsets), batch.variants, s));
    const EndpointFit<kChannels> fit = FitSubset(texels, subset, options);
    CopyCodes<kChannels>(fit.codes, result.codes[s]);
    result.error = result.error + fit.error;
    for (int i = 0; i < kTexels; ++i)
      result.indices[i] = hn::MulAdd(fit.indices[i], subset.members[i], result.indices[i]);
  }
}

// Modes 4 and 5, where one channel has indices of its own and kOthers channels share the rest.
template <size_t kOthers>
HWY_NOINLINE void FitApart(const Bc7Batch& batch, const bc7::SearchMode& entry, bc7::FitEffort effort,
                           Bc7Fit& result) {
  const bc7::Mode& mode = bc7::kModes[entry.mode];
  Texels<kOthers> others;
  Texels<1> single;
  for (int i = 0; i < kTexels; ++i) {
    const Color<4>& texel = batch.texels[i];
    single[i][0] = texel[kOthers];
    for (size_t c = 0; c < kOthers; ++c) {
      others[i][c] = hn::IfThenElse(batch.variants > Splat(c), texel[c], texel[c + 1]);
      single[i][0] = hn::IfThenElse(batch.variants == Splat(c), texel[c], single[i][0]);
    }
  }
  FitOptions options = OptionsOf(mode, batch.alpha, mode.color_bits, entry.index_bits(), effort);
  // Mode 5's second color reaches every 8-bit value, so this start makes flat blocks exact.
  static constexpr IndexGuess kInner[] = {{1, 1}};
  if (entry.is_for_flat) options.starts = kInner;
  const EndpointFit<kOthers> together = FitSubset(others, WholeBlock(others), options);
  const EndpointFit<1> apart =
      FitSubset(single, WholeBlock(single),
                OptionsOf(mode, batch.alpha, mode.alpha_bits, entry.apart_index_bits(), effort));
  CopyCodes<kOthers>(together.codes, result.codes[0]);
  CopyCodes<1>(apart.codes, result.codes[1]);
  result.indices = together.indices;
  result.apart_indices = apart.indices;
  result.error = together.error + apart.error;
}

inline void FitMode(const Bc7Batch& batch, const bc7::SearchMode& entry, bc7::FitEffort effort,
                    Bc7Fit& result) {
  const bc7::Mode& mode = bc7::kModes[entry.mode];
  const bool fits_alpha = entry.FitsAlpha(batch.alpha);
  if (mode.second_index_bits == 0)
    return (fits_alpha ? FitLines<4> : FitLines<3>)(batch, mode, effort, result);
  (fits_alpha ? FitApart<3> : FitApart<2>)(batch, entry, effort, result);
}

inline bc7::Block BlockOf(const Bc7Batch& batch, const bc7::SearchMode& entry, const Bc7Fit& fit,
                          size_t lane) {
  const bc7::Mode& mode = bc7::kModes[entry.mode];
  const int variant = ByteOf(batch.variants, lane);
  const int channels = entry.FitsAlpha(batch.alpha) ? 4 : 3;
  bc7::Block block{entry.mode};
  // For the channel that holds a constant alpha; the others are overwritten.
  const int bits = mode.color_bits + mode.p_bit_count();
  const auto constant = static_cast<uint8_t>(batch.alpha == bc7::Alpha::kOpaque ? (1 << bits) - 1 : 0);
  for (auto& subset : block.endpoints) subset[0] = subset[1] = {constant, constant, constant, constant};
  for (int i = 0; i < kTexels; ++i) block.indices[i] = ByteOf(fit.indices[i], lane);
  if (mode.second_index_bits == 0) {
    block.partition = variant;
    for (int e = 0; e < 2 * mode.subsets; ++e) {
      for (int c = 0; c < channels; ++c)
        block.endpoints[e / 2][e % 2][c] = ByteOf(fit.codes[e / 2][e % 2][c], lane);
    }
    return block;
  }
  block.rotation = (variant + 1) % 4;
  block.swap_index_bits = entry.swap_index_bits;
  for (int i = 0; i < kTexels; ++i) block.alpha_indices[i] = ByteOf(fit.apart_indices[i], lane);
  for (int e = 0; e < 2; ++e) {
    for (int c = 0, at = 0; c < channels; ++c) {
      if (c != variant) block.endpoints[0][e][c == 3 ? variant : c] = ByteOf(fit.codes[0][e][at++], lane);
    }
    block.endpoints[0][e][3] = ByteOf(fit.codes[1][e][0], lane);
  }
  return block;
}

}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
