#include "usage/alpha_pixels.h"

#include <bit>
#include <cmath>
#include <limits>

#include "image/pixel_facts.h"

namespace lintex {
namespace {

constexpr float kClearBelow = 0.02F;
constexpr float kSeeThroughBelow = 0.9F;
constexpr float kMostLevelSpan = 0.15F;  // Of alpha among neighbors. More is the edge of a shape.
constexpr float kOneCode = 1.02F / 255;

// 0 at 0, a half at `half`, and towards 1 from there.
float Saturate(float value, float half) { return value / (value + half); }

float ColorDistance(const Rgba& a, const Rgba& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

// A texel among its neighbors.
struct Spot {
  Rgba texel{};
  float detail = 0;  // How far the color differs from theirs.
  float alpha_detail = 0;
  float least_alpha = 0;
  float most_alpha = 0;
  bool is_enclosed = false;  // Solid texels lie to its left and right, and above and below it.

  float alpha() const { return texel[3]; }
  float Chroma() const { return HighestOfRgb(texel) - LowestOfRgb(texel); }
  bool IsClear() const { return alpha() < kClearBelow; }
  float AlphaSpan() const { return most_alpha - least_alpha; }
  bool IsLevel() const { return AlphaSpan() < kMostLevelSpan; }
};
using Spots = std::vector<Spot>;

// The detail is the mean step to the right and downward.
Spots SpotsOfSample(const TexelSample& sample) {
  Spots spots(sample.texels.size());
  for (size_t i = 0; i < spots.size(); ++i) {
    const Rgba& own = sample.texels[i];
    const Rgba& right = sample.right[i];
    const Rgba& below = sample.below[i];
    spots[i] = {own, (ColorDistance(own, right) + ColorDistance(own, below)) / 2,
                (std::abs(own[3] - right[3]) + std::abs(own[3] - below[3])) / 2,
                std::min({own[3], right[3], below[3]}), std::max({own[3], right[3], below[3]})};
  }
  return spots;
}

// The detail is the distance from the mean of the four next texels, which is 0 in a ramp or a smear.
Spots SpotsOfPatches(const Texels& patches) {
  constexpr size_t kSide = kPatchSide;
  Spots spots;
  for (size_t i = 0; i < patches.size(); ++i) {
    if ((i + 1) % kSide < 2 || (i / kSide + 1) % kSide < 2) continue;  // At the edge of its patch.
    const Rgba& own = patches[i];
    Rgba around{};
    float least = own[3];
    float most = own[3];
    for (const size_t next : {i - 1, i + 1, i - kSide, i + kSide}) {
      for (size_t c = 0; c < 4; ++c) around[c] += patches[next][c] / 4;
      least = std::min(least, patches[next][3]);
      most = std::max(most, patches[next][3]);
    }
    spots.push_back({own, ColorDistance(own, around), std::abs(own[3] - around[3]), least, most});
  }
  return spots;
}

// The mean of `term` over the spots that pass `test`; 0 if there are none.
template <typename Test, typename Term>
float MeanWhere(const Spots& spots, const Test& test, const Term& term) {
  float sum = 0;
  float count = 0;
  for (const Spot& spot : spots) {
    if (!test(spot)) continue;
    sum += static_cast<float>(term(spot));
    count += 1;
  }
  return count > 0 ? sum / count : 0;
}

template <typename Term>
float MeanOverSpots(const Spots& spots, const Term& term) {
  return MeanWhere(
      spots, [](const Spot&) { return true; }, term);
}

// The median of each channel, which is the commonest color wherever one has the majority.
template <typename Test>
Rgba MedianWhere(const Spots& spots, const Test& test) {
  Rgba median{};
  for (size_t c = 0; c < 3; ++c) {
    std::vector<float> values;
    for (const Spot& spot : spots) {
      if (test(spot)) values.push_back(spot.texel[c]);
    }
    if (values.empty()) break;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    median[c] = *middle;
  }
  return median;
}

bool IsClearSpot(const Spot& spot) { return spot.IsClear(); }
bool IsSolidSpot(const Spot& spot) { return spot.alpha() >= kSeeThroughBelow; }
bool IsNearColor(const Spot& spot, const Rgba& color) {
  return ColorDistance(spot.texel, color) < 5 * kOneCode;
}

// The sample is too sparse for single rows and columns, so it is taken in bands.
void MarkEnclosedSpots(const TexelSample& sample, std::span<const TexelPosition> positions, Spots& spots) {
  constexpr int64_t kBands = 32;
  struct SolidSpan {
    int first = std::numeric_limits<int>::max();
    int last = -1;

    void Add(int at) {
      first = std::min(first, at);
      last = std::max(last, at);
    }
    bool Encloses(int at) const { return first < at && at < last; }
  };
  std::array<SolidSpan, kBands> rows, columns;
  const auto band = [](int at, int size) { return static_cast<size_t>(at * kBands / size); };
  for (size_t i = 0; i < spots.size(); ++i) {
    if (!IsSolidSpot(spots[i])) continue;
    const auto [x, y] = positions[i];
    rows[band(y, sample.height)].Add(x);
    columns[band(x, sample.width)].Add(y);
  }
  for (size_t i = 0; i < spots.size(); ++i) {
    const auto [x, y] = positions[i];
    spots[i].is_enclosed =
        rows[band(y, sample.height)].Encloses(x) && columns[band(x, sample.width)].Encloses(y);
  }
}

// An outline and no more: one color behind it, or one color inside it. Black inside is how some engines mark
// the parts that they tint.
bool IsBareShape(const Spots& spots, const Rgba& background) {
  const auto is_not_solid = [](const Spot& spot) { return !IsSolidSpot(spot); };
  if (MeanWhere(spots, is_not_solid,
                [&](const Spot& spot) { return spot.IsClear() && IsNearColor(spot, background); }) > 0.99F)
    return true;
  const Rgba inside = MedianWhere(spots, IsSolidSpot);
  return MeanOverSpots(spots, IsClearSpot) > 0.1F && HighestOfRgb(inside) > 0.1F &&
         MeanWhere(spots, IsSolidSpot, [&](const Spot& spot) { return IsNearColor(spot, inside); }) > 0.99F;
}

// Neighbors are no more alike than texels far apart, in color and in alpha.
bool IsWhiteNoise(const Spots& spots) {
  float near_color = 0, far_color = 0, near_alpha = 0, far_alpha = 0;
  for (size_t i = 0; i < spots.size(); ++i) {
    const Spot& other = spots[(i + spots.size() / 3) % spots.size()];
    near_color += spots[i].detail;
    near_alpha += spots[i].alpha_detail;
    far_color += ColorDistance(spots[i].texel, other.texel);
    far_alpha += std::abs(spots[i].alpha() - other.alpha());
  }
  return near_color > 0.9F * far_color && near_alpha > 0.9F * far_alpha;
}

template <typename A, typename B>
float CovarianceOver(const Spots& spots, const A& a, const B& b) {
  const float mean_a = MeanOverSpots(spots, a);
  const float mean_b = MeanOverSpots(spots, b);
  return MeanOverSpots(spots, [&](const Spot& s) { return (a(s) - mean_a) * (b(s) - mean_b); });
}

// 0 where either is constant.
template <typename A, typename B>
float CorrelationOver(const Spots& spots, const A& a, const B& b) {
  const float spread = std::sqrt(CovarianceOver(spots, a, a) * CovarianceOver(spots, b, b));
  return spread > 1e-4F ? CovarianceOver(spots, a, b) / spread : 0;
}

// Each of the four channels runs through its whole range, without regard to the others. Light and shade tie
// those of a surface together.
bool IsTestPattern(const Spots& spots) {
  const auto channel = [](size_t c) { return [c](const Spot& s) { return s.texel[c]; }; };
  if (MeanOverSpots(spots, IsClearSpot) > 0.1F) return false;
  for (size_t a = 0; a < 4; ++a) {
    constexpr float kLeastVariance = 0.06F;  // That of an even spread is 1/12.
    if (CovarianceOver(spots, channel(a), channel(a)) < kLeastVariance) return false;
    for (size_t b = 0; b < a; ++b) {
      if (std::abs(CorrelationOver(spots, channel(a), channel(b))) > 0.25F) return false;
    }
  }
  return true;
}

void AddWhatLiesUnderAlpha(const Spots& spots, const Spots& fine, const Rgba& background, float clear_border,
                           AlphaClues& clues) {
  using enum AlphaClue;
  const auto is_background = [&](const Spot& spot) {
    return spot.IsClear() && IsNearColor(spot, background);
  };
  const auto is_painted = [](const Spot& spot) { return spot.detail > 0.85F * kOneCode; };
  const float clear = MeanOverSpots(spots, IsClearSpot);
  clues[kEmptyBackground] = Saturate(
      MeanOverSpots(spots, [&](const Spot& s) { return is_background(s) && s.detail < 3 * kOneCode; }),
      0.05F);
  clues[kEvenUnderLowAlpha] = MeanWhere(
      spots, [](const Spot& s) { return s.most_alpha < 0.5F; },
      [](const Spot& s) { return s.detail < kOneCode; });
  const float painted_clear = Saturate(
      MeanOverSpots(fine, [&](const Spot& s) { return s.most_alpha < 0.05F && is_painted(s); }), 0.03F);
  clues[kPaintedUnderClear] = painted_clear * (1 - clear_border);
  // A black shape is no photograph's subject, and may mark what is tinted.
  const float black =
      MeanWhere(spots, IsSolidSpot, [](const Spot& s) { return HighestOfRgb(s.texel) < 0.05F; });
  clues[kPaintedAroundShape] = painted_clear * clear_border * (1 - black);
  clues[kPaintedUnderHalfTones] = Saturate(MeanOverSpots(fine,
                                                         [&](const Spot& s) {
                                                           return s.least_alpha > 0.05F &&
                                                                  s.most_alpha < kSeeThroughBelow &&
                                                                  s.IsLevel() && is_painted(s);
                                                         }),
                                           0.03F);
  clues[kPaintedAndMostlyClear] =
      std::max(0.0F, 5 * clear - 4) * (1 - MeanWhere(spots, IsClearSpot, is_background));
  clues[kNothingClear] = 1 - Saturate(clear, 0.01F);
  clues[kColorFollowsAlphaEdges] = Saturate(
      MeanWhere(
          spots, [](const Spot& s) { return s.AlphaSpan() > 0.4F; }, [](const Spot& s) { return s.detail; }),
      0.1F);
  const auto is_painted_see_through = [&](const Spot& s) {
    return s.most_alpha < kSeeThroughBelow && s.IsLevel() && s.detail > kOneCode && !is_background(s);
  };
  constexpr float kLeastChroma = 0.06F;
  clues[kGrayUnderLowAlpha] =
      MeanWhere(spots, is_painted_see_through, [](const Spot& s) { return s.Chroma() < kLeastChroma; }) *
      MeanWhere(spots, IsSolidSpot, [](const Spot& s) { return s.Chroma() > kLeastChroma; });
  const float hued = MeanWhere(
      spots, [&](const Spot& s) { return !is_background(s); },
      [](const Spot& s) { return s.Chroma() > kLeastChroma / 2; });
  clues[kGray] = hued < 0.02F ? 1 : 0;
}

// The holes of a cutout show the same color as its surround. The mask on a shield or a banner lies on paint.
void AddLooksOfMasks(const Spots& spots, float clear_border, AlphaClues& clues) {
  using enum AlphaClue;
  const Rgba surround = MedianWhere(spots, [](const Spot& s) { return s.IsClear() && !s.is_enclosed; });
  const auto is_marked = [&](const Spot& s) {
    return s.is_enclosed && s.most_alpha < kSeeThroughBelow && s.IsLevel() &&
           ColorDistance(s.texel, surround) > 10 * kOneCode;
  };
  const float solid = MeanWhere(
      spots, [](const Spot& s) { return !s.IsClear(); }, IsSolidSpot);
  clues[kMarkedInsideShape] = clear_border * solid * Saturate(MeanOverSpots(spots, is_marked), 0.01F);
  const auto is_painted_under_flat = [](const Spot& s) {
    return s.alpha() > 0.05F && !IsSolidSpot(s) && s.AlphaSpan() < 2 * kOneCode && s.detail > kOneCode;
  };
  clues[kPaintedUnderFlatAlpha] = Saturate(MeanOverSpots(spots, is_painted_under_flat), 0.01F);
}

void AddLooksOfSprites(const TexelSample& sample, const Spots& spots, float clear_border, AlphaClues& clues) {
  using enum AlphaClue;
  const auto is_half_tone = [](const Spot& s) { return !s.IsClear() && s.alpha() < 1 - kClearBelow; };
  clues[kFadesToClearBorder] = clear_border * Saturate(MeanOverSpots(spots, is_half_tone), 0.1F);
  const float slopes = MeanOverSpots(spots, [&](const Spot& s) {
    return is_half_tone(s) && s.AlphaSpan() > 3 * kOneCode && s.AlphaSpan() < 0.3F;
  });
  clues[kSoftPuff] = clear_border * Saturate(slopes, 0.1F) * (1 - MeanOverSpots(spots, IsSolidSpot));
  clues[kAlphaShadesFlatColor] = MeanOverSpots(spots, [](const Spot& s) {
    return s.alpha_detail > kOneCode / 2 && s.alpha_detail < 0.08F && s.detail < s.alpha_detail;
  });
  clues[kGreen] = MeanWhere(
      spots, [](const Spot& s) { return s.alpha() > 0.5F; },
      [](const Spot& s) { return s.texel[1] > 0.95F * s.texel[0] && s.texel[1] > 1.2F * s.texel[2]; });
  clues[kTiny] = std::min(sample.width, sample.height) <= 32 ? 1 : 0;
  clues[kPowerOfTwo] = std::has_single_bit(static_cast<unsigned>(sample.width)) &&
                               std::has_single_bit(static_cast<unsigned>(sample.height))
                           ? 1
                           : 0;
}

}  // namespace

void AddPixelClues(const TexelSample& sample, std::span<const TexelPosition> positions, const Texels& patches,
                   AlphaClues& clues) {
  Spots spots = SpotsOfSample(sample);
  MarkEnclosedSpots(sample, positions, spots);
  const Spots fine = SpotsOfPatches(patches);
  const Rgba background = MedianWhere(spots, IsClearSpot);
  const float clear_border = ShareOf(sample.border, [](const Rgba& t) { return t[3] < kClearBelow; });
  AddWhatLiesUnderAlpha(spots, fine, background, clear_border, clues);
  AddLooksOfMasks(spots, clear_border, clues);
  AddLooksOfSprites(sample, spots, clear_border, clues);
  clues[AlphaClue::kBrightWhereAlphaIs] = CorrelationOver(
      spots, [](const Spot& s) { return s.texel[0] + s.texel[1] + s.texel[2]; },
      [](const Spot& s) { return s.alpha(); });
  clues.is_blank_where_clear = MeanWhere(spots, IsClearSpot, [](const Spot& s) {
                                 return HighestOfRgb(s.texel) < 0.05F || LowestOfRgb(s.texel) > 0.95F;
                               }) > 0.7F;
  const bool is_smooth = MeanOverSpots(fine, [](const Spot& s) { return s.detail > kOneCode; }) < 0.002F;
  constexpr int kSmallestSurface = 32;
  clues.is_no_surface = std::min(sample.width, sample.height) < kSmallestSurface || is_smooth ||
                        IsBareShape(spots, background) || IsWhiteNoise(spots) || IsTestPattern(spots);
}

}  // namespace lintex
