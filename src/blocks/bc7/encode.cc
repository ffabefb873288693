// Blocks go through passes, each of which tries a family of modes. A pass takes only the blocks whose error
// is still large enough for it to matter, packed so that no lane idles. The modes are those of the chapter on
// BPTC in the Khronos Data Format Specification.
#include "blocks/bc7/encode.h"

#include <vector>

#include "blocks/bc7/block.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/bc7/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/byte_fit-inl.h"
#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

using bc7::kModes;

enum class Alpha { kOpaque, kClear, kVaries };
enum class Pass { kOneLine, kTwoLines, kChannelApart, kThreeLines, kAlphaApart };

struct Effort {
  int starts;
  int rounds;
  std::array<int, 8> partitions;  // How many each mode tries. For modes 4 to 6, whether they are tried.
  std::array<float, 4> good_enough_error;  // By pass: the squared error of a block that it leaves alone.
};

// Each number trades time for error, and docs/compression.md gives both for each quality. Modes 1 and 3 suit
// most opaque blocks and mode 7 most others, so they try the most partitions. An error of 12 is about half a
// code in each of 48 samples, which no further pass would visibly lower.
Effort EffortOf(Quality quality) {
  if (quality == Quality::kFast) return {1, 1, {0, 1, 0, 1, 0, 1, 1, 1}, {-1, 12, 12, kWorstError}};
  if (quality == Quality::kDefault) return {1, 2, {1, 2, 1, 2, 1, 1, 1, 2}, {-1, 3, 3, 64}};
  return {3, 2, {2, 4, 2, 4, 1, 1, 1, 4}, {-1, 0, 0, 32}};
}

// The best encoding of one block so far.
struct Choice {
  float error = kWorstError;
  Alpha alpha = Alpha::kVaries;
  bc7::Block block;
};

// Up to kLanes blocks with the same kind of alpha.
struct Batch {
  Texels<4> texels;
  std::span<Choice* const> choices;
  Alpha alpha;
  Effort effort;
};

Alpha AlphaOf(const ByteBlock& block) {
  int all = 255, any = 0;
  for (const auto& texel : block) all &= texel[3], any |= texel[3];
  return all == 255 ? Alpha::kOpaque : any == 0 ? Alpha::kClear : Alpha::kVaries;
}

bool BlursCutout(const ByteBlock& texels, const bc7::Block& block) {
  if (!IsCutout(texels)) return false;
  std::array<uint8_t, 16> bits{};
  bc7::Pack(block, bits.data());
  return !HaveSameAlpha(texels, bc7::Decode(bits.data()));
}

// A constant alpha is left out of the fit, and dictates the p-bits that it shares with the color.
std::span<const PBitPair> PBitChoicesOf(const bc7::Mode& mode, Alpha alpha) {
  static constexpr PBitPair kPairs[] = {{0, 0}, {1, 1}, {0, 1}, {1, 0}};
  if (mode.p_bits == bc7::PBits::kNone) return {};
  if (mode.alpha_bits > 0 && alpha != Alpha::kVaries) return {&kPairs[alpha == Alpha::kOpaque ? 1 : 0], 1};
  return {kPairs, mode.p_bits == bc7::PBits::kPerSubset ? 2U : 4U};
}

FitOptions OptionsOf(const Batch& batch, const bc7::Mode& mode, int stored_bits, int index_bits) {
  const int bits = stored_bits + (mode.p_bits == bc7::PBits::kNone ? 0 : 1);
  return {{bits, bits, bits, bits},
          PBitChoicesOf(mode, batch.alpha),
          {(1 << index_bits) - 1, 64},
          std::span(kStarts).first(batch.effort.starts),
          batch.effort.rounds};
}

// Starts a new best block in a lane if `error` is less than it has, else returns null.
bc7::Block* Improve(const Batch& batch, size_t lane, const Floats& error, int mode, int bits) {
  Choice& choice = *batch.choices[lane];
  if (LaneOf(error, lane) >= choice.error) return nullptr;
  choice.error = LaneOf(error, lane);
  choice.block = {mode};
  // For the channel that holds a constant alpha; the others are overwritten.
  const auto constant = static_cast<uint8_t>(batch.alpha == Alpha::kOpaque ? (1 << bits) - 1 : 0);
  for (auto& subset : choice.block.endpoints)
    subset[0] = subset[1] = {constant, constant, constant, constant};
  return &choice.block;
}

void CopyIndices(const PerTexel& indices, size_t lane, Indices& to) {
  for (int i = 0; i < kTexels; ++i) to[i] = ByteOf(indices[i], lane);
}

// Any mode but 4 and 5, with a partition for each lane.
template <size_t kChannels>
HWY_NOINLINE void TryLines(const Batch& batch, const Texels<kChannels>& texels, int number,
                           const Floats& partitions) {
  const bc7::Mode& mode = kModes[number];
  const FitOptions options = OptionsOf(batch, mode, mode.color_bits, mode.index_bits);
  std::array<Ends<kChannels>, 3> codes;
  auto indices = Zeros<PerTexel>();
  Floats error = Splat(0);
  for (int s = 0; s < mode.subsets; ++s) {
    const Subset<kChannels> subset = MakeSubset(texels, MembersOf(PartitionsOf(mode.subsets), partitions, s));
    const EndpointFit<kChannels> fit = FitSubset(texels, subset, options);
    codes[s] = fit.codes;
    error = error + fit.error;
    for (int i = 0; i < kTexels; ++i) indices[i] = indices[i] + fit.indices[i] * subset.members[i];
  }
  for (size_t lane = 0; lane < batch.choices.size(); ++lane) {
    bc7::Block* block = Improve(batch, lane, error, number, options.bits[0]);
    if (block == nullptr) continue;
    block->partition = ByteOf(partitions, lane);
    CopyIndices(indices, lane, block->indices);
    for (int e = 0; e < 2 * mode.subsets; ++e) {
      for (size_t c = 0; c < kChannels; ++c)
        block->endpoints[e / 2][e % 2][c] = ByteOf(codes[e / 2][e % 2][c], lane);
    }
  }
}

template <size_t kChannels>
void TryPartitions(const Batch& batch, const Texels<kChannels>& texels, int subsets) {
  const PartitionScatter scatter = MeasurePartitions(texels, PartitionsOf(subsets));
  for (int number = 0; number < 8; ++number) {
    const bc7::Mode& mode = kModes[number];
    if (mode.subsets != subsets || (mode.alpha_bits == 0) != (batch.alpha == Alpha::kOpaque)) continue;
    const int wanted = batch.effort.partitions[number];
    const Candidates candidates = RankPartitions(scatter, 1 << mode.partition_bits, mode.index_bits, wanted);
    for (int i = 0; i < wanted; ++i) TryLines(batch, texels, number, candidates[i]);
  }
}

// Modes 4 and 5, where the channel `apart` has indices of its own and kOthers channels share the rest.
template <size_t kOthers>
struct ChannelSplit {
  int apart;
  std::array<int, 4> slots;  // Where the others' endpoints go in the block.
  Texels<kOthers> others;
  Texels<1> single;
  Subset<kOthers> others_subset;
  Subset<1> single_subset;
};

template <size_t kOthers>
HWY_NOINLINE ChannelSplit<kOthers> SplitChannel(const Batch& batch, int apart) {
  ChannelSplit<kOthers> split;
  split.apart = apart;
  std::array<int, 4> order{};
  for (int c = 0, at = 0; c < 4; ++c) {
    if (c == apart) continue;
    order[at] = c;
    split.slots[at++] = c == 3 ? apart : c;
  }
  split.others = PickChannels<kOthers>(batch.texels, order);
  split.single = PickChannels<1>(batch.texels, {apart});
  split.others_subset = WholeBlock(split.others);
  split.single_subset = WholeBlock(split.single);
  return split;
}

template <size_t kOthers>
HWY_NOINLINE void TrySplit(const Batch& batch, const ChannelSplit<kOthers>& split, int number,
                           bool swap_index_bits, std::span<const IndexGuess> starts) {
  const bc7::Mode& mode = kModes[number];
  FitOptions options =
      OptionsOf(batch, mode, mode.color_bits, swap_index_bits ? mode.second_index_bits : mode.index_bits);
  options.starts = starts;
  const EndpointFit<kOthers> others = FitSubset(split.others, split.others_subset, options);
  const EndpointFit<1> single = FitSubset(
      split.single, split.single_subset,
      OptionsOf(batch, mode, mode.alpha_bits, swap_index_bits ? mode.index_bits : mode.second_index_bits));
  for (size_t lane = 0; lane < batch.choices.size(); ++lane) {
    bc7::Block* block = Improve(batch, lane, others.error + single.error, number, mode.color_bits);
    if (block == nullptr) continue;
    block->rotation = (split.apart + 1) % 4;
    block->swap_index_bits = swap_index_bits;
    CopyIndices(others.indices, lane, block->indices);
    CopyIndices(single.indices, lane, block->alpha_indices);
    for (int e = 0; e < 2; ++e) {
      for (size_t c = 0; c < kOthers; ++c)
        block->endpoints[0][e][split.slots[c]] = ByteOf(others.codes[e][c], lane);
      block->endpoints[0][e][3] = ByteOf(single.codes[e][0], lane);
    }
  }
}

template <size_t kChannels>
void RunPass(Pass pass, const Batch& batch) {
  const Texels<kChannels> texels = PickChannels<kChannels>(batch.texels);
  if (pass == Pass::kOneLine) {
    TryLines(batch, texels, 6, Splat(0));
    // Mode 5's second color reaches every 8-bit value, so this start makes flat blocks exact.
    static constexpr IndexGuess kInner[] = {{1, 1}};
    TrySplit(batch, SplitChannel<3>(batch, 3), 5, false, kInner);
  } else if (pass == Pass::kChannelApart || pass == Pass::kAlphaApart) {
    const auto starts = std::span(kStarts).first(batch.effort.starts);
    for (size_t apart = pass == Pass::kAlphaApart ? 3 : 0; apart < kChannels; ++apart) {
      const auto split = SplitChannel<kChannels - 1>(batch, static_cast<int>(apart));
      TrySplit(batch, split, 5, false, starts);
      if (batch.effort.partitions[4] == 0) continue;
      TrySplit(batch, split, 4, false, starts);
      TrySplit(batch, split, 4, true, starts);
    }
  } else {
    TryPartitions(batch, texels, pass == Pass::kTwoLines ? 2 : 3);
  }
}

void RunPass(Pass pass, Alpha alpha, const Effort& effort, std::span<const ByteBlock> blocks,
             std::span<Choice> choices) {
  std::vector<ByteBlock> texels;
  std::vector<Choice*> open;
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (choices[i].alpha != alpha) continue;
    if (pass == Pass::kAlphaApart) {
      if (!BlursCutout(blocks[i], choices[i].block)) continue;
      choices[i].error = kWorstError;
    } else if (choices[i].error <= effort.good_enough_error[static_cast<int>(pass)]) {
      continue;
    }
    texels.push_back(blocks[i]);
    open.push_back(&choices[i]);
  }
  for (size_t first = 0; first < open.size(); first += kLanes) {
    const size_t count = std::min(kLanes, open.size() - first);
    const Batch batch{LoadTexels<uint8_t>({&texels[first], count}), {&open[first], count}, alpha, effort};
    alpha == Alpha::kVaries ? RunPass<4>(pass, batch) : RunPass<3>(pass, batch);
  }
}

void EncodeBc7(std::span<const ByteBlock> blocks, Quality quality, uint8_t* out) {
  std::vector<Choice> choices(blocks.size());
  for (size_t i = 0; i < blocks.size(); ++i) choices[i].alpha = AlphaOf(blocks[i]);
  const Effort effort = EffortOf(quality);
  for (const Alpha alpha : {Alpha::kOpaque, Alpha::kClear, Alpha::kVaries}) {
    for (const Pass pass : {Pass::kOneLine, Pass::kTwoLines, Pass::kChannelApart}) {
      RunPass(pass, alpha, effort, blocks, choices);
    }
  }
  RunPass(Pass::kThreeLines, Alpha::kOpaque, effort, blocks, choices);
  RunPass(Pass::kAlphaApart, Alpha::kVaries, effort, blocks, choices);
  for (size_t i = 0; i < blocks.size(); ++i) bc7::Pack(choices[i].block, out + 16 * i);
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void bc7::Encode(std::span<const ByteBlock> blocks, Quality quality, Simd simd, uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeBc7)(blocks, quality, out);
}

}  // namespace lintex::blocks
#endif
