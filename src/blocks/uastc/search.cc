// Blocks go through passes as in BC7's encoder, each of which tries a family of modes on the blocks whose
// error is still large enough for it to matter. Desktop GPUs get the blocks as BC7, whose endpoints and
// weights are coarser in some modes, so what is minimized is a weighted mean of the errors before and after
// that.
#include "blocks/uastc/steps.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/uastc/search.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/byte_fit-inl.h"
#include "blocks/partitions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

using uastc::kModes;
using uastc::Patterns;

// What a mode becomes in BC7.
struct Bc7Form {
  int color_bits;  // With any p-bit.
  int p_bits;      // For each pair of endpoints.
  int index_bits;
};
constexpr Bc7Form kBc7Forms[kModes.size()] = {{8, 2, 4}, {8, 2, 2}, {7, 1, 3}, {5, 0, 2}, {8, 2, 2},
                                              {8, 2, 4}, {7, 0, 2}, {5, 0, 2}, {},        {6, 2, 2},
                                              {8, 2, 4}, {7, 0, 2}, {8, 2, 4}, {7, 0, 2}, {8, 2, 4},
                                              {8, 2, 4}, {6, 2, 2}, {7, 0, 2}, {8, 2, 4}};

constexpr float kShareOfBc7 = 0.3F;

struct Kind {
  bool has_alpha;
  bool is_gray;

  bool operator==(const Kind&) const = default;
  bool Suits(const uastc::Mode& mode) const {
    if (mode.channels != 2) return mode.has_alpha() == has_alpha;
    return is_gray && (has_alpha || mode.weight_bits == 4);
  }
};

struct Pass {
  Patterns patterns;
  int planes;
  float good_enough_error;  // Of a block that it leaves alone.
  bool mends_cutouts = false;
};

struct Effort {
  int starts;
  int rounds;       // Of solving for endpoints and choosing indices.
  int candidates;   // Of the partitions, or of the channels to set apart.
  float tolerance;  // Scales what is good enough.
  float lambda;
};

// The best encoding of one block so far.
struct Choice {
  float cost = kWorstError;
  float error = kWorstError;
  Kind kind{};
  uastc::Block block;
};

// Up to kLanes blocks of one kind.
struct Batch {
  Texels<4> texels;
  std::span<Choice* const> choices;
  Kind kind;
  Effort effort;
};

template <size_t kChannels>
struct Fit {
  Ends<kChannels> ends;
  PerTexel indices;
  Floats error;  // Squared.
};

// Rounds one endpoint, and lets the other make up for it before it is rounded too; in both orders.
template <size_t kChannels>
HWY_NOINLINE void RoundEnds(const Line<kChannels>& line, int mode, Fit<kChannels>& fit) {
  const float* values = uastc::NearestValues(mode).data();
  const auto nearest = [values](Floats value) HWY_ATTR {
    return hn::GatherIndex(kFloats, values, hn::ConvertTo(kInts, Clamp(value + value, Splat(0), Splat(511))));
  };
  const std::array<Floats, 2> follows = {line.cost01 / line.cost00, line.cost01 / line.cost11};
  for (size_t c = 0; c < kChannels; ++c) {
    const Floats end0 = line.ends[0][c], end1 = line.ends[1][c];
    const Floats lead0 = nearest(end0), lead1 = nearest(end1);
    const Floats trail0 = nearest(end0 - follows[0] * (lead1 - end1));
    const Floats trail1 = nearest(end1 - follows[1] * (lead0 - end0));
    const Mask is_backward =
        CostOfMoving(line, trail0 - end0, lead1 - end1) < CostOfMoving(line, lead0 - end0, trail1 - end1);
    fit.ends[0][c] = hn::IfThenElse(is_backward, trail0, lead0);
    fit.ends[1][c] = hn::IfThenElse(is_backward, lead1, trail1);
  }
}

// Minimizes 64 (|color|² - 2 color·texel) + 32 is_off + index, which gives both the error and the index. All
// terms are whole numbers below 2^24, so MulAdd gives the same bits whether or not it fuses.
//
// A transcoder cuts the interpolated value to 8 bits, whereas a GPU that is given ASTC may keep all 16. Of
// indices with the same error, those lose whose 16 bits are off by over half a code.
template <size_t kChannels>
HWY_NOINLINE void TakeNearest(const Texels<kChannels>& texels, const PerTexel& members, int bits,
                              Fit<kChannels>& fit) {
  PerTexel keys;
  keys.fill(Splat(kWorstError));
  for (int index = 0; index < 1 << bits; ++index) {
    const int weight = uastc::WeightOfIndex(index, bits);
    Color<kChannels> color;
    Floats off = Splat(0);
    for (size_t c = 0; c < kChannels; ++c) {
      const Floats wide = fit.ends[0][c] * Splat(257 * (64 - weight)) + fit.ends[1][c] * Splat(257 * weight);
      color[c] = hn::Floor((wide + Splat(32)) * Splat(0x1p-14F));
      off = hn::Max(off, hn::Abs(wide - color[c] * Splat(257 * 64)));
    }
    const Floats base = Dot(color, color) * Splat(64) +
                        hn::IfThenElse(off > Splat(257 * 32), Splat(32 + index), Splat(index));
    for (Floats& channel : color) channel = channel * Splat(-128);
    for (int i = 0; i < kTexels; ++i) {
      Floats key = base;
      for (size_t c = 0; c < kChannels; ++c) key = hn::MulAdd(color[c], texels[i][c], key);
      keys[i] = hn::Min(keys[i], key);
    }
  }
  fit.error = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    const Floats error = hn::Floor(keys[i] * Splat(1.0F / 64));
    fit.indices[i] = (keys[i] - hn::Floor(keys[i] * Splat(1.0F / 32)) * Splat(32)) * members[i];
    fit.error = fit.error + (error + Dot(texels[i], texels[i])) * members[i];
  }
}

template <size_t kChannels>
HWY_NOINLINE Floats ErrorInBc7(const Texels<kChannels>& texels, const PerTexel& members,
                               const Fit<kChannels>& fit, int mode, const Bc7Form& form) {
  std::array<Ends<kChannels>, 2> rounded;        // By p-bit.
  auto misses = Zeros<std::array<Floats, 2>>();  // By endpoint: how much farther p-bit 1 leaves it than 0.
  for (int p_bit = 0; p_bit < (form.p_bits > 0 ? 2 : 1); ++p_bit) {
    Quantizer quantizer = MakeQuantizer(form.color_bits, form.p_bits > 0, p_bit);
    quantizer.offset = quantizer.offset - Splat(0x1p-10F);  // So that halves round up.
    for (size_t at = 0; at < 2 * kChannels; ++at) {
      const Floats value = fit.ends[at % 2][at / 2];
      const Floats miss = (rounded[p_bit][at % 2][at / 2] = quantizer.Value(quantizer.Code(value))) - value;
      misses[at % 2] = misses[at % 2] + miss * miss * Splat(2 * p_bit - 1);
    }
  }
  Ends<kChannels>& ends = rounded[0];
  if (form.p_bits == 1) misses.fill(misses[0] + misses[1]);
  for (int e = 0; e < 2 && form.p_bits > 0; ++e) Take(misses[e] < Splat(0), rounded[1][e], ends[e]);

  const Ramp ramp{(1 << form.index_bits) - 1, 64};
  const Floats scale = Splat(ramp.last_index) / Splat((1 << kModes[mode].weight_bits) - 1);
  Floats error = Splat(0);
  for (int i = 0; i < kTexels; ++i) {
    const Floats weight = WeightOf(hn::Round(fit.indices[i] * scale), ramp);
    Color<kChannels> miss;
    for (size_t c = 0; c < kChannels; ++c)
      miss[c] = hn::Floor(ends[0][c] + (ends[1][c] - ends[0][c]) * weight + Splat(0.5F)) - texels[i][c];
    error = error + Dot(miss, miss) * members[i];
  }
  return error;
}

template <size_t kChannels>
HWY_NOINLINE Fit<kChannels> FitLine(const Texels<kChannels>& texels, const Subset<kChannels>& subset,
                                    int mode, bool is_apart, const Effort& effort) {
  const int bits = kModes[mode].weight_bits;
  const Ramp ramp{(1 << bits) - 1, 64};
  Bc7Form form = kBc7Forms[mode];
  if (is_apart) form.color_bits = 8;
  auto best = Zeros<Fit<kChannels>>(), fit = best;
  best.error = Splat(kWorstError);
  for (const IndexGuess& start : std::span(kStarts).first(effort.starts)) {
    fit.indices = SpreadIndices(subset.projections, start.before,
                                static_cast<float>(ramp.last_index) - start.after, ramp);
    for (int round = 0; round < effort.rounds; ++round) {
      RoundEnds(SolveLine(subset, fit.indices, ramp), mode, fit);
      TakeNearest(texels, subset.members, bits, fit);
      fit.error =
          fit.error + (ErrorInBc7(texels, subset.members, fit, mode, form) - fit.error) * Splat(kShareOfBc7);
      const Mask is_better = fit.error < best.error;
      for (int e = 0; e < 2; ++e) Take(is_better, fit.ends[e], best.ends[e]);
      Take(is_better, fit.indices, best.indices);
      best.error = hn::Min(fit.error, best.error);
    }
  }
  return best;
}

// `fits` are those of the subsets, or of the planes. Outside its texels or channels, each is 0. `variant` is
// the partition, or the channel apart.
template <size_t kChannels>
HWY_NOINLINE void Offer(const Batch& batch, int number, const Floats& variant,
                        std::span<const Fit<kChannels>> fits) {
  const bool has_planes = kModes[number].planes == 2;
  // Of two modes with the same error, the one with fewer bits wins.
  const float rate = (batch.effort.lambda + 0.001F) * static_cast<float>(uastc::UsedBits(number));
  Floats errors = Splat(0);
  for (const Fit<kChannels>& fit : fits) errors = errors + fit.error;
  for (size_t lane = 0; lane < batch.choices.size(); ++lane) {
    Choice& choice = *batch.choices[lane];
    const float error = LaneOf(errors, lane);
    const float cost = error + rate;
    if (cost >= choice.cost) continue;
    choice.cost = cost;
    choice.error = error;
    uastc::Block& block = choice.block = {number};
    (has_planes ? block.channel_apart : block.partition) = ByteOf(variant, lane);
    for (size_t part = 0; part < fits.size(); ++part) {
      for (int i = 0; i < kTexels; ++i)
        block.indices[has_planes ? part : 0][i] |= ByteOf(fits[part].indices[i], lane);
      for (int e = 0; e < 2; ++e) {
        uastc::Rgba8& end = block.endpoints[has_planes ? 0 : part][e];
        for (size_t c = 0; c < kChannels; ++c) end[c] |= ByteOf(fits[part].ends[e][c], lane);
        if (kChannels == 3) end[3] = 255;
      }
    }
  }
}

// Keeps only the channel that each lane names, or only the others.
template <size_t kChannels>
HWY_NOINLINE Texels<kChannels> KeepChannel(Texels<kChannels> texels, const Floats& channel,
                                           bool keeps_others) {
  for (size_t c = 0; c < kChannels; ++c) {
    const Floats factor = hn::IfThenElse(channel == Splat(c), Splat(!keeps_others), Splat(keeps_others));
    for (Color<kChannels>& texel : texels) texel[c] = texel[c] * factor;
  }
  return texels;
}

// The channels, by how near the others lie to a line.
template <size_t kChannels>
HWY_NOINLINE Candidates RankChannels(const Texels<kChannels>& texels) {
  PartitionScatter scatter;
  scatter.count = kChannels;
  for (size_t c = 0; c < kChannels; ++c) {
    const Texels<kChannels> others = KeepChannel(texels, Splat(c), /*keeps_others=*/true);
    scatter.of[c] = {Splat(0), MeasurePartitions(others, PartitionsIn(Patterns::kNone)).of[0].across};
  }
  return RankPartitions(scatter, 2);
}

// Tries each of the pass's modes with one partition, or one channel apart, for each lane.
template <size_t kChannels>
HWY_NOINLINE void TryVariant(const Pass& pass, const Batch& batch, const Texels<kChannels>& texels,
                             const Floats& variant, bool has_alpha_apart) {
  const bool has_planes = pass.planes == 2;
  const auto parts = static_cast<size_t>(has_planes ? 2 : uastc::Mode{.patterns = pass.patterns}.subsets());
  std::array<Texels<kChannels>, 2> planes;
  std::array<Subset<kChannels>, 3> subsets;
  for (size_t part = 0; part < parts; ++part) {
    if (has_planes) planes[part] = KeepChannel(texels, variant, part == 0);
    subsets[part] =
        has_planes
            ? WholeBlock(planes[part])
            : MakeSubset(texels, MembersOf(PartitionsIn(pass.patterns), variant, static_cast<int>(part)));
  }
  for (int number = 0; number < std::ssize(kModes); ++number) {
    const uastc::Mode& mode = kModes[number];
    if (number == uastc::kSolid || mode.patterns != pass.patterns || mode.planes != pass.planes ||
        !batch.kind.Suits(mode) || (has_planes && mode.channels == 2 && !has_alpha_apart))
      continue;
    std::array<Fit<kChannels>, 3> fits;
    for (size_t part = 0; part < parts; ++part)
      fits[part] = FitLine(has_planes ? planes[part] : texels, subsets[part], number, has_planes && part == 1,
                           batch.effort);
    Offer<kChannels>(batch, number, variant, {fits.data(), parts});
  }
}

template <size_t kChannels>
HWY_NOINLINE void TryPass(const Pass& pass, const Batch& batch) {
  const Texels<kChannels> texels = PickChannels<kChannels>(batch.texels);
  const bool has_alpha_apart = pass.planes == 2 && (pass.mends_cutouts || batch.kind.is_gray);
  int count = 1;
  Candidates variants;
  variants.fill(Splat(has_alpha_apart ? 3 : 0));
  if (pass.patterns != Patterns::kNone) {
    const PartitionScatter scatter = MeasurePartitions(texels, PartitionsIn(pass.patterns));
    count = batch.effort.candidates;
    variants = RankPartitions(scatter, 2);
  } else if (pass.planes == 2 && !has_alpha_apart) {
    count = std::min(batch.effort.candidates, 3);
    variants = RankChannels(texels);
  }
  for (int i = 0; i < count; ++i) TryVariant(pass, batch, texels, variants[i], has_alpha_apart);
}

void RunPass(const Pass& pass, Kind kind, const Effort& effort, std::span<const ByteBlock> sources,
             std::span<Choice> choices) {
  const auto is_tried = [&](const uastc::Mode& mode) {
    return mode.patterns == pass.patterns && mode.planes == pass.planes && kind.Suits(mode);
  };
  if (std::ranges::none_of(kModes, is_tried) || (pass.planes == 2 && kind.is_gray && !kind.has_alpha)) return;
  std::vector<ByteBlock> texels;
  std::vector<Choice*> open;
  for (size_t i = 0; i < sources.size(); ++i) {
    Choice& choice = choices[i];
    if (choice.kind != kind || choice.error <= pass.good_enough_error * effort.tolerance) continue;
    if (pass.mends_cutouts) {
      if (!kind.has_alpha || !IsCutout(sources[i]) || HaveSameAlpha(sources[i], TexelsOf(choice.block)))
        continue;
      choice.cost = kWorstError;
    }
    texels.push_back(sources[i]);
    open.push_back(&choice);
  }
  for (size_t first = 0; first < open.size(); first += kLanes) {
    const size_t count = std::min(kLanes, open.size() - first);
    const Batch batch{LoadTexels<uint8_t>({&texels[first], count}), {&open[first], count}, kind, effort};
    kind.has_alpha ? TryPass<4>(pass, batch) : TryPass<3>(pass, batch);
  }
}

Choice FirstChoice(const ByteBlock& source) {
  Choice choice{.kind = {false, true}};
  bool is_solid = true;
  for (const uastc::Rgba8& texel : source) {
    choice.kind.has_alpha |= texel[3] != 255;
    choice.kind.is_gray &= texel[0] == texel[1] && texel[0] == texel[2];
    is_solid &= LoadAs<uint32_t>(texel.data()) == LoadAs<uint32_t>(source[0].data());
  }
  choice.block.endpoints[0][0] = source[0];
  if (is_solid) choice.error = 0;
  return choice;
}

void SearchUastc(std::span<const ByteBlock> sources, Quality quality, float lambda, uastc::Block* blocks) {
  // The modes with coarse endpoints seldom win where the error is small already.
  static constexpr Pass kPasses[] = {{Patterns::kNone, 1, 0},    {Patterns::kNone, 2, 0},
                                     {Patterns::kTwo, 1, 4},     {Patterns::kTwoOfMode7, 1, 32},
                                     {Patterns::kThree, 1, 200}, {Patterns::kNone, 2, 0, true}};
  const Effort effort =
      quality == Quality::kFast
          ? Effort{.starts = 1, .rounds = 1, .candidates = 1, .tolerance = 4, .lambda = lambda}
      : quality == Quality::kDefault
          ? Effort{.starts = 4, .rounds = 1, .candidates = 2, .tolerance = 1, .lambda = lambda}
          : Effort{.starts = 4, .rounds = 2, .candidates = 4, .tolerance = 0.25F, .lambda = lambda};
  std::vector<Choice> choices(sources.size());
  std::ranges::transform(sources, choices.begin(), FirstChoice);
  for (const Kind kind : {Kind{false, false}, Kind{false, true}, Kind{true, false}, Kind{true, true}}) {
    for (const Pass& pass : kPasses) RunPass(pass, kind, effort, sources, choices);
  }
  std::ranges::transform(choices, blocks, &Choice::block);
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks {

std::vector<uastc::Block> uastc::Search(std::span<const ByteBlock> sources, Quality quality, float lambda,
                                        Simd simd) {
  std::vector<Block> blocks(sources.size());
  LINTEX_DISPATCH(simd, SearchUastc)(sources, quality, lambda, blocks.data());
  for (Block& block : blocks) MirrorForAnchors(block);
  return blocks;
}

}  // namespace lintex::blocks
#endif
