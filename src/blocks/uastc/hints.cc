// A transcoder makes an ETC1 block from the mean colors of two halves, and from the hints. This does as the
// specification says that it will, for the hints that promise most, and keeps those with the least error.
#include "blocks/etc/tables.h"
#include "blocks/uastc/steps.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blocks/uastc/hints.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "blocks/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::blocks::HWY_NAMESPACE {
namespace {

constexpr int kHalfTexels = kTexels / 2;
constexpr int kNeutralBias = 13, kBiases = 32;

// What a bias adds to a channel's code in one half of the block.
constexpr int StepOfBias(int bias, int half, int channel) {
  constexpr int kOfOneChannel[2][2][3] = {{{2, 5, 6}, {7, 11, 15}}, {{18, 19, 20}, {21, 24, 8}}};
  constexpr int kOfAllChannels[][3] = {{10, -2, -2}, {27, -1, 0}, {28, 1, -1},
                                       {29, 0, 1},   {30, 0, -1}, {31, 1, 0}};
  for (int at = 0; at < 12; ++at) {
    if (kOfOneChannel[at / 6][at / 3 % 2][at % 3] == bias)
      return at / 6 == half && at % 3 == channel ? at / 3 % 2 * 2 - 1 : 0;
  }
  for (const auto& row : kOfAllChannels) {
    if (row[0] == bias) return row[1 + half];
  }
  return bias / (channel == 0 ? 1 : channel == 1 ? 3 : 9) % 3 - 1;
}

constexpr auto kSteps = [] {
  std::array<std::array<std::array<int, 3>, 2>, kBiases> steps{};
  for (int at = 0; at < 6 * kBiases; ++at)
    steps[at / 6][at / 3 % 2][at % 3] = StepOfBias(at / 6, at / 3 % 2, at % 3);
  return steps;
}();

struct Half {
  std::array<Color<3>, kHalfTexels> texels;
  std::array<Floats, kHalfTexels> lumas;  // Doubled.
  Color<3> sum;
};

// By which the transcoders pick each texel's color.
HWY_INLINE Floats Luma(const Color<3>& color) { return Dot<3>(color, {Splat(54), Splat(183), Splat(19)}); }

HWY_NOINLINE Half HalfOf(const Texels<4>& texels, bool flip, int which) {
  auto half = Zeros<Half>();
  for (int i = 0; i < kHalfTexels; ++i) {
    const Color<4>& texel = texels[flip ? kHalfTexels * which + i : i / 2 * kSide + 2 * which + i % 2];
    half.texels[i] = {texel[0], texel[1], texel[2]};
    half.lumas[i] = Luma(half.texels[i]) * Splat(2);
    for (int c = 0; c < 3; ++c) half.sum[c] = half.sum[c] + texel[c];
  }
  return half;
}

// At both ends of the range, a step counts from the code next to the end.
HWY_INLINE Floats Biased(Floats code, int step, int limit) {
  const Floats moved = Clamp(code, Splat(1), Splat(limit - 1)) + Splat(step);
  return hn::IfThenElse(moved < Splat(0), Splat(3), moved);
}

struct Bases {
  std::array<Color<3>, 2> colors;
  Floats bias;
};

struct Trial {
  bool flip;
  bool is_differential;
  float forgiven_brightness;  // The share of a miss in brightness that does not count against a bias.
  float aim = 0;              // How much brighter than the mean a base color should be.
  int first_bias = 0;
  int biases = kBiases;
};

// The two base colors under the bias that leaves them nearest to the means. Modifiers can make up for a
// miss in brightness, in part, but not for one in hue. `has_bias` is 1 or 0.
HWY_NOINLINE Bases ChooseBases(const std::array<Half, 2>& halves, const Trial& trial, const Floats& has_bias,
                               float lambda) {
  const bool is_differential = trial.is_differential;
  const int limit = is_differential ? 31 : 15;
  const Floats expansion = Splat(is_differential ? 8.25F : 17);
  std::array<std::array<Color<3>, 4>, 2> codes;  // By half, and then by step from -2.
  for (int at = 0; at < 6; ++at) {
    const Floats code = hn::Floor((halves[at / 3].sum[at % 3] * Splat(limit) + Splat(1020)) / Splat(2040));
    for (int step = -2; step < 2; ++step)
      codes[at / 3][step + 2][at % 3] = hn::IfThenElse(has_bias > Splat(0), Biased(code, step, limit), code);
  }
  auto best = Zeros<Bases>();
  Floats least = Splat(kWorstError);
  for (int bias = trial.first_bias; bias < trial.first_bias + trial.biases; ++bias) {
    std::array<Color<3>, 2> colors;
    for (int c = 0; c < 3; ++c) {
      const Floats first = codes[0][kSteps[bias][0][c] + 2][c], second = codes[1][kSteps[bias][1][c] + 2][c];
      colors[0][c] = hn::Floor(first * expansion);
      colors[1][c] = hn::Floor(
          (is_differential ? Clamp(second, first - Splat(4), first + Splat(3)) : second) * expansion);
    }
    // Any other bias takes about a byte more under Zstandard, as it cuts a match short.
    Floats cost = Splat(bias == kNeutralBias ? 0 : (1 + 8 * lambda) / kHalfTexels);
    for (int h = 0; h < 2; ++h) {
      Color<3> miss;
      for (int c = 0; c < 3; ++c)
        miss[c] = colors[h][c] - halves[h].sum[c] * Splat(1.0F / kHalfTexels) - Splat(trial.aim);
      const Floats brightness = miss[0] + miss[1] + miss[2];
      cost = cost + Dot(miss, miss) - brightness * brightness * Splat(trial.forgiven_brightness / 3);
    }
    for (int h = 0; h < 2; ++h) Take(cost < least, colors[h], best.colors[h]);
    best.bias = hn::IfThenElse(cost < least, Splat(bias), best.bias);
    least = hn::Min(cost, least);
  }
  return best;
}

// Returns the error of the best table, less the squares of the texels. MulAdd is exact on these whole
// numbers.
HWY_NOINLINE Floats ChooseTable(const Half& half, const Color<3>& base, Floats& best) {
  Floats least = Splat(kWorstError);
  for (size_t table = 0; table < etc::kModifiers.size(); ++table) {
    std::array<Floats, kHalfTexels> errors;
    Floats darker = Splat(-kWorstError);
    errors.fill(Splat(0));
    for (const int modifier : etc::kModifiers[table]) {
      Color<3> color;
      for (int c = 0; c < 3; ++c) color[c] = Clamp(base[c] + Splat(modifier), Splat(0), Splat(255));
      const Floats luma = Luma(color), threshold = darker + luma, square = Dot(color, color);
      darker = luma;
      for (Floats& channel : color) channel = channel * Splat(-2);
      for (int i = 0; i < kHalfTexels; ++i) {
        Floats error = square;
        for (int c = 0; c < 3; ++c) error = hn::MulAdd(color[c], half.texels[i][c], error);
        errors[i] = hn::IfThenElse(half.lumas[i] < threshold, errors[i], error);
      }
    }
    Floats sum = Splat(0);
    for (const Floats& error : errors) sum = sum + error;
    best = hn::IfThenElse(sum < least, Splat(table), best);
    least = hn::Min(sum, least);
  }
  return least;
}

HWY_NOINLINE void ChooseEtcHints(const Texels<4>& texels, std::span<const Trial> trials, float lambda,
                                 std::span<uastc::Block* const> blocks) {
  Ints has_bias = hn::Zero(kInts);
  for (size_t lane = 0; lane < blocks.size(); ++lane)
    SetLane(has_bias, lane, uastc::kModes[blocks[lane]->mode].has_all_hints() ? 1 : 0);
  auto best = Zeros<std::array<Floats, 5>>();  // Flip, differential, bias and the two tables.
  Floats least = Splat(kWorstError);
  const std::array<Half, 2> columns = {HalfOf(texels, false, 0), HalfOf(texels, false, 1)};
  const std::array<Half, 2> rows = {HalfOf(texels, true, 0), HalfOf(texels, true, 1)};
  for (const Trial& trial : trials) {
    const std::array<Half, 2>& halves = trial.flip ? rows : columns;
    const Bases bases = ChooseBases(halves, trial, hn::ConvertTo(kFloats, has_bias), lambda);
    std::array<Floats, 5> hints = {Splat(trial.flip), Splat(trial.is_differential), bases.bias, Splat(0),
                                   Splat(0)};
    // The usual hints take fewer bits under Zstandard.
    Floats error = Splat(lambda * ((trial.flip ? 2.0F : 0.0F) + (trial.is_differential ? 0.0F : 6.0F)));
    for (int h = 0; h < 2; ++h) error = error + ChooseTable(halves[h], bases.colors[h], hints[3 + h]);
    Take(error < least, hints, best);
    least = hn::Min(error, least);
  }
  for (size_t lane = 0; lane < blocks.size(); ++lane) {
    blocks[lane]->hints = {ByteOf(best[0], lane) != 0,
                           ByteOf(best[1], lane) != 0,
                           {ByteOf(best[3], lane), ByteOf(best[4], lane)},
                           ByteOf(best[2], lane)};
  }
}

// Of each table, it tries the two multipliers that come nearest to spanning the block's alpha.
HWY_NOINLINE void ChooseEacHints(const Texels<4>& texels, std::span<uastc::Block* const> blocks) {
  Floats low = texels[0][3], high = low;
  for (const Color<4>& texel : texels) low = hn::Min(low, texel[3]), high = hn::Max(high, texel[3]);
  if (hn::AllTrue(kFloats, low == high)) return;
  auto best = Zeros<std::array<Floats, 2>>();
  Floats least = Splat(kWorstError);
  for (int trial = 0; trial < 32; ++trial) {
    const int table = trial / 2, below = -etc::EacModifier(table, 3);
    const Floats step = (high - low) / Splat(below + etc::EacModifier(table, 7));
    const Floats base = hn::Round(low + step * Splat(below));
    const Floats multiplier = Clamp(hn::Floor(step) + Splat(trial % 2), Splat(1), Splat(15));
    std::array<Floats, 8> values;
    for (int index = 0; index < 8; ++index)
      values[index] = Clamp(base + multiplier * Splat(etc::EacModifier(table, index)), Splat(0), Splat(255));
    Floats error = Splat(0);
    for (const Color<4>& texel : texels) {
      Floats miss = Splat(255);
      for (const Floats& value : values) miss = hn::Min(miss, hn::Abs(value - texel[3]));
      error = error + miss * miss;
    }
    Take<2>(error < least, {Splat(table), multiplier}, best);
    least = hn::Min(error, least);
  }
  for (size_t lane = 0; lane < blocks.size(); ++lane) {
    if (LaneOf(low, lane) == LaneOf(high, lane)) continue;
    blocks[lane]->hints.eac_table = ByteOf(best[0], lane);
    blocks[lane]->hints.eac_multiplier = ByteOf(best[1], lane);
  }
}

std::vector<Trial> TrialsFor(uastc::HintSearch search) {
  std::vector<Trial> trials;
  for (const bool flip : {false, true}) {
    trials.insert(trials.end(),
                  {{flip, true, 0.8F}, {flip, true, 0.9F, -8}, {flip, true, 0.9F, 8}, {flip, false, 0.95F}});
    if (search != uastc::HintSearch::kBrightness) continue;
    // The biases that move all channels of a half alike.
    for (const int bias : {0, 10, 26, 27, 28, 29, 30, 31}) trials.push_back({flip, false, 0, 0, bias, 1});
    for (const int bias : {10, 28}) trials.push_back({flip, true, 0, 0, bias, 1});
  }
  for (int i = 0; search == uastc::HintSearch::kAllBiases && i < 2 * kBiases; ++i)
    trials.push_back({false, i < kBiases, 0, 0, i % kBiases, 1});
  return trials;
}

void ChooseUastcHints(float lambda, uastc::HintSearch search, std::span<uastc::Block* const> blocks) {
  if (blocks.empty()) return;
  const std::vector<Trial> trials = TrialsFor(search);
  for (size_t first = 0; first < blocks.size(); first += kLanes) {
    const std::span<uastc::Block* const> batch =
        blocks.subspan(first, std::min(kLanes, blocks.size() - first));
    std::array<ByteBlock, kLanes> decoded;
    for (size_t lane = 0; lane < batch.size(); ++lane) decoded[lane] = TexelsOf(*batch[lane]);
    const Texels<4> texels = LoadTexels<uint8_t>({decoded.data(), batch.size()});
    ChooseEtcHints(texels, trials, lambda, batch);
    ChooseEacHints(texels, batch);
  }
}

}  // namespace
}  // namespace lintex::blocks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::blocks::uastc {
namespace {

// The whole ETC1 block that comes nearest to one color.
Hints HintsOfSolid(const Rgba8& color) {
  Hints best;
  int least = INT32_MAX;
  for (int trial = 0; trial < 64 && least > 0; ++trial) {
    Hints hints{.etc_differential = trial < 32,
                .etc_tables = {static_cast<uint8_t>(trial / 4 % 8)},
                .etc_shade = static_cast<uint8_t>(trial % 4)};
    const int bits = hints.etc_differential ? 5 : 4, limit = (1 << bits) - 1;
    const int modifier = etc::kModifiers[hints.etc_tables[0]][hints.etc_shade];
    int error = 0;
    for (int c = 0; c < 3; ++c) {
      const auto miss = [&](int code) {
        return std::abs(std::clamp(ExpandToByte(code, bits) + modifier, 0, 255) - color[c]);
      };
      int code = std::clamp((color[c] - modifier) * limit / 255, 0, limit - 1);
      if (miss(code + 1) < miss(code)) ++code;
      hints.etc_color[c] = static_cast<uint8_t>(code);
      error += miss(code) * miss(code);
    }
    if (error < least) best = hints, least = error;
  }
  return best;
}

HintSearch SearchFor(const Block& block) {
  // Near black and white, clamping lets base colors far from the mean do best.
  const auto& [from, to] = block.endpoints[0];
  if (std::max({from[0], from[1], from[2], to[0], to[1], to[2]}) < 12 ||
      std::min({from[0], from[1], from[2], to[0], to[1], to[2]}) > 243)
    return HintSearch::kAllBiases;
  // Across a sharp edge, the best base color lies between the two sides, wherever the mean is.
  constexpr int kSharpEdge = 3 * 80;
  int darkest = INT32_MAX, brightest = 0;
  for (const auto& pair : std::span(block.endpoints).first(kModes[block.mode].subsets())) {
    for (const Rgba8& end : pair) {
      darkest = std::min(darkest, end[0] + end[1] + end[2]);
      brightest = std::max(brightest, end[0] + end[1] + end[2]);
    }
  }
  return brightest - darkest >= kSharpEdge ? HintSearch::kBrightness : HintSearch::kNearTheMean;
}

}  // namespace

void ChooseHints(float lambda, Simd simd, std::span<Block> blocks) {
  std::array<std::vector<Block*>, 3> by_search;
  const Block* last_solid = nullptr;
  for (Block& block : blocks) {
    if (block.mode != kSolid) {
      by_search[static_cast<size_t>(SearchFor(block))].push_back(&block);
      continue;
    }
    const bool repeats = last_solid != nullptr && last_solid->endpoints[0][0] == block.endpoints[0][0];
    block.hints = repeats ? last_solid->hints : HintsOfSolid(block.endpoints[0][0]);
    last_solid = &block;
  }
  for (size_t search = 0; search < by_search.size(); ++search)
    LINTEX_DISPATCH(simd, ChooseUastcHints)(lambda, static_cast<HintSearch>(search), by_search[search]);
}

}  // namespace lintex::blocks::uastc
#endif
