// Each mode of ETC2 is searched with one block in each lane, and the one with the least squared error is
// kept. The modes are those of the chapter on ETC2 in the Khronos Data Format Specification.
#include "blocks/etc/encode.h"

#include "blocks/etc/flat.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/etc/encode.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/etc/eac-inl.h"
#include "blocks/etc/planar-inl.h"
#include "blocks/etc/two_colors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace etc2 {
namespace {

struct Effort {
  HalfEffort differential;
  HalfEffort giving_way;
  HalfEffort individual;
  int planar_codes;
  TwoColorEffort two_colors;
  float least_for_coarse;  // The error of a block from which the modes with colors of four bits are tried.
  eac::Effort channel;
};

constexpr std::array<Split, 5> kSplits = {{{0.3F, 0.5F}, {1, 0.5F}, {0.05F, 0.5F}, {1, 0.25F}, {1, 0.75F}}};

// docs/compression.md gives the error and the speed of each quality.
Effort EffortOf(Quality quality) {
  if (quality == Quality::kFast) {
    return {.differential = {.tables = 2, .reach = 2, .rounds = 0},
            .giving_way = {.tables = 1, .reach = 1, .rounds = 0},
            .individual = {.tables = 2, .reach = 1, .rounds = 0},
            .planar_codes = 2,
            .two_colors = {.splits = std::span(kSplits).first(1),
                           .distances = 1,
                           .rounds_of_each = 0,
                           .rounds_of_best = 1},
            .least_for_coarse = 20,
            .channel = {.multipliers = 2, .reach = 0, .rounds = 1}};
  }
  if (quality == Quality::kDefault) {
    return {.differential = {.tables = 4, .reach = 3, .rounds = 1},
            .giving_way = {.tables = 2, .reach = 1, .rounds = 1},
            .individual = {.tables = 3, .reach = 2, .rounds = 1},
            .planar_codes = 2,
            .two_colors = {.splits = std::span(kSplits).first(2),
                           .distances = 2,
                           .rounds_of_each = 0,
                           .rounds_of_best = 2},
            .least_for_coarse = 20,
            .channel = {.multipliers = 2, .reach = 1, .rounds = 1}};
  }
  return {.differential = {.tables = 6, .reach = 6, .rounds = 2},
          .giving_way = {.tables = 4, .reach = 3, .rounds = 2},
          .individual = {.tables = 5, .reach = 4, .rounds = 2},
          .planar_codes = 3,
          .two_colors = {.splits = kSplits, .distances = 3, .rounds_of_each = 1, .rounds_of_best = 2},
          .least_for_coarse = 0,
          .channel = {.multipliers = 4, .reach = 3, .rounds = 2}};
}

// The blocks of the lanes.
struct Source {
  std::array<Texel, kTexels> texels;
  Floats squares;  // Of all their colors.
  Mask is_opaque;
};

Source SourceOf(const Texels<4>& rgba, bool has_one_bit_alpha) {
  Source source;
  source.squares = Splat(0);
  Floats count = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    Texel& texel = source.texels[i];
    texel.weight =
        hn::IfThenElseZero(rgba[i][3] >= Splat(has_one_bit_alpha ? etc::kLeastOpaqueAlpha : 0), Splat(1));
    for (int c = 0; c < 3; ++c) texel.color[c] = rgba[i][c] * texel.weight;
    source.squares = source.squares + Dot(texel.color, texel.color);
    count = count + texel.weight;
  }
  source.is_opaque = count == Splat(kTexels);
  return source;
}

// A lane takes no notice of a search that is run only for the sake of others.
Choice Choose(const Source& source, bool has_individual_mode, const Effort& effort) {
  auto best = Zeros<Choice>();
  best.error = Splat(kWorstError);
  TryPlanar(source.texels, source.is_opaque, effort.planar_codes, best);
  const std::array<std::array<Half, 2>, 2> halves = {HalvesOf(source.texels, source.is_opaque, false),
                                                     HalvesOf(source.texels, source.is_opaque, true)};
  for (int flip = 0; flip < 2; ++flip)
    TryDifferential(halves[flip], flip == 1, effort.differential, effort.giving_way, best);
  const Mask is_rough = best.error + source.squares > Splat(effort.least_for_coarse);
  if (hn::AllFalse(kFloats, is_rough)) return best;
  Choice coarse = best;
  for (int flip = 0; has_individual_mode && flip < 2; ++flip)
    TryIndividual(halves[flip], flip == 1, effort.individual, coarse);
  TryTwoColors(source.texels, source.is_opaque, effort.two_colors, coarse);
  coarse.error = hn::IfThenElse(is_rough, coarse.error, Splat(kWorstError));
  Offer(coarse, best);
  return best;
}

// For each half. T and H have the same paints in both.
std::array<Paints, 2> PaintsOfChoice(const Choice& choice, const Mask& is_opaque) {
  std::array<Paints, 2> paints;
  for (int half = 0; half < 2; ++half) {
    const auto take = [&](etc::Mode mode, const Paints& of_mode) HWY_ATTR {
      for (int k = 0; k < 4; ++k) Take(choice.mode == NumberOf(mode), of_mode[k], paints[half][k]);
    };
    const Shades shades = ShadesOfTable(choice.tables[half], is_opaque);
    paints[half] = PaintsOf(choice.colors[half], kFiveBits, shades);
    take(etc::Mode::kIndividual, PaintsOf(choice.colors[half], kFourBits, shades));
    for (const etc::Mode mode : {etc::Mode::kT, etc::Mode::kH})
      take(mode, PaintsOfTwoColors(mode, choice, is_opaque));
  }
  return paints;
}

// The low bits of all indices, and their high bits.
std::array<Floats, 2> IndicesOf(const Source& source, const Choice& choice) {
  static_assert(etc::kClearIndex == 2);
  const std::array<Paints, 2> paints = PaintsOfChoice(choice, source.is_opaque);
  auto words = Zeros<std::array<Floats, 2>>();
  for (int i = 0; i < kTexels; ++i) {
    Paints own = paints[HalfOf(i, false)];
    for (int k = 0; k < 4; ++k) Take(choice.flip == Splat(1), paints[HalfOf(i, true)][k], own[k]);
    const auto [high, low] = NearestIndex(ErrorsOf(own), source.texels[i].color);
    const Mask is_clear = source.texels[i].weight == Splat(0);
    const Floats bit = Splat(1 << etc::ByColumn(i));
    words[0] = words[0] + hn::IfThenElseZero(hn::AndNot(is_clear, low), bit);
    words[1] = words[1] + hn::IfThenElseZero(hn::Or(is_clear, high), bit);
  }
  return words;
}

void WriteColors(const Source& source, const Choice& choice, size_t count, size_t stride, uint8_t* out) {
  const std::array<Floats, 2> indices = IndicesOf(source, choice);
  const Floats opaque = hn::IfThenElseZero(source.is_opaque, Splat(1));
  for (size_t lane = 0; lane < count; ++lane) {
    etc::ColorBlock block = {.mode = static_cast<etc::Mode>(ByteOf(choice.mode, lane)),
                             .tables = {ByteOf(choice.tables[0], lane), ByteOf(choice.tables[1], lane)},
                             .is_flipped = ByteOf(choice.flip, lane) == 1,
                             .indices = static_cast<uint32_t>(LaneOf(indices[1], lane)) << 16 |
                                        static_cast<uint32_t>(LaneOf(indices[0], lane)),
                             .is_opaque = ByteOf(opaque, lane) == 1};
    for (int color = 0; color < 3; ++color) {
      for (int c = 0; c < 3; ++c) block.colors[color][c] = ByteOf(choice.colors[color][c], lane);
    }
    etc::Pack(block, out + lane * stride);
  }
}

// `widening` takes the channel's samples to the range of `scale`.
void WriteChannel(const Texels<4>& rgba, int channel, float widening, eac::Scale scale, eac::Effort effort,
                  size_t count, size_t stride, uint8_t* out) {
  PerTexel values;
  for (int i = 0; i < kTexels; ++i)
    values[i] = hn::Min(rgba[i][channel] * Splat(widening), Splat(scale.last));
  eac::Search search(values, scale);
  search.Run(effort);
  search.Write(count, stride, out);
}

}  // namespace
}  // namespace etc2

namespace {

void EncodeEtc2Blocks(std::span<const ByteBlock> blocks, etc::Alpha alpha, Quality quality, uint8_t* out) {
  const etc2::Effort effort = etc2::EffortOf(quality);
  const size_t stride = alpha == etc::Alpha::kFull ? 16 : 8;
  for (size_t first = 0; first < blocks.size(); first += kLanes) {
    const size_t count = std::min(kLanes, blocks.size() - first);
    const Texels<4> rgba = LoadTexels(blocks.subspan(first, count));
    uint8_t* bits = out + first * stride;
    if (alpha == etc::Alpha::kFull)
      etc2::WriteChannel(rgba, 3, 1, eac::kAlpha, effort.channel, count, stride, bits);
    uint8_t* color_bits = bits + stride - 8;
    std::array<std::optional<etc::ColorBlock>, kLanes> flat;
    bool needs_search = false;
    for (size_t lane = 0; lane < count; ++lane) {
      flat[lane] = etc::FitFlat(blocks[first + lane], alpha);
      needs_search = needs_search || !flat[lane];
    }
    if (needs_search) {
      const etc2::Source source = etc2::SourceOf(rgba, alpha == etc::Alpha::kOneBit);
      etc2::WriteColors(source, etc2::Choose(source, alpha != etc::Alpha::kOneBit, effort), count, stride,
                        color_bits);
    }
    for (size_t lane = 0; lane < count; ++lane) {
      if (const auto& block = flat[lane]) etc::Pack(*block, color_bits + lane * stride);
    }
  }
}

void EncodeEacBlocks(std::span<const WordBlock> blocks, int channels, Quality quality, uint8_t* out) {
  const eac::Effort effort = etc2::EffortOf(quality).channel;
  const size_t stride = 8 * static_cast<size_t>(channels);
  for (size_t first = 0; first < blocks.size(); first += kLanes) {
    const size_t count = std::min(kLanes, blocks.size() - first);
    const Texels<4> rgba = LoadTexels(blocks.subspan(first, count));
    for (int c = 0; c < channels; ++c) {
      etc2::WriteChannel(rgba, c, eac::kElevenBits.last / UINT16_MAX, eac::kElevenBits, effort, count, stride,
                         out + first * stride + 8 * c);
    }
  }
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

void etc::EncodeEtc2(std::span<const ByteBlock> blocks, Alpha alpha, Quality quality, Simd simd,
                     uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeEtc2Blocks)(blocks, alpha, quality, out);
}

void etc::EncodeEac(std::span<const WordBlock> blocks, int channels, Quality quality, Simd simd,
                    uint8_t* out) {
  LINTEX_DISPATCH(simd, EncodeEacBlocks)(blocks, channels, quality, out);
}

}  // namespace lintex::blocks
#endif
