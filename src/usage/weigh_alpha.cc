#include "usage/weigh_alpha.h"

#include <algorithm>
#include <numeric>

#include "image/pixel_facts.h"
#include "usage/alpha_clues.h"
#include "usage/alpha_mips.h"

namespace lintex {
namespace {

// Natural logarithms of the odds of data against opacity, in hundredths.
constexpr int kAlphaWeights[] = {
#include "usage/alpha_weights.inc"
};
static_assert(std::size(kAlphaWeights) == static_cast<size_t>(AlphaClue::kCount), "run scripts/fit_alpha.py");

// An answer is `high` from these scores on. Opacity needs less, since sprites are many and each guess is a
// warning. docs/usage.md has the rate of mistakes that results.
constexpr int kSureOfData = 200;
constexpr int kSureOfOpacity = -160;

using AlphaScores = std::array<int, static_cast<size_t>(AlphaClue::kCount)>;

AlphaScores ScoresOf(const AlphaClues& clues) {
  AlphaScores scores{};
  for (size_t i = 0; i < scores.size(); ++i)
    scores[i] = static_cast<int>(clues.values[i] * static_cast<float>(kAlphaWeights[i]));
  return scores;
}

// Empty for the clues that are too faint to give as a reason.
std::string_view Saying(AlphaClue clue) {
  using enum AlphaClue;
  switch (clue) {
    case kEmptyBackground:
      return "it has a clear background of one color";
    case kEvenUnderLowAlpha:
      return "nothing is painted where alpha is low";
    case kPaintedUnderClear:
      return "it is painted where alpha is 0";
    case kPaintedAroundShape:
      return "it is a shape in a clear border";
    case kSetHasOtherMaps:
      return "its set keeps other data in maps of its own";
    case kPaintedUnderHalfTones:
      return "it is painted in detail under half tones of alpha";
    case kPaintedUnderFlatAlpha:
      return "it is painted under a flat half tone of alpha";
    case kMarkedInsideShape:
      return "alpha marks painted parts inside its outline";
    case kPaintedAndMostlyClear:
      return "alpha would hide nearly all that is painted";
    case kNothingClear:
      return "no part of it is clear";
    case kColorFollowsAlphaEdges:
      return "its colors change where alpha does";
    case kGrayUnderLowAlpha:
      return "it is gray where alpha is low, as if to be tinted";
    case kFadesToClearBorder:
      return "it fades to a clear border";
    case kSoftPuff:
      return "it is soft all over, as smoke and glows are";
    case kAlphaShadesFlatColor:
      return "its shading lies in alpha";
    case kGray:
      return "it is gray, as particles are";
    case kGreen:
      return "it is green, as plants are";
    case kTiny:
      return "it is as small as a sprite";
    case kSeeThroughThing:
    case kSeeThroughCompound:
      return "it is named after something that is seen through";
    case kOpacityWord:
      return "its name speaks of opacity";
    case kSpecularWord:
      return "it is a specular map";
    case kTintWord:
      return "its name speaks of team colors";
    case kPictureFolder:
      return "its folder holds sprites";
    case kFirstOfNumberedSet:
      return "it is the first of a numbered set";
    case kKeyForOpacity:
      return "a key beside its name speaks of opacity";
    case kKeyForData:
      return "a key beside its name speaks of other data";
    case kPlainOwnMips:
      return "its own mips are not weighed by alpha";
    case kAlways:
    case kPowerOfTwo:
    case kBrightWhereAlphaIs:
    case kCount:
      break;
  }
  return "";
}

// The two clues that speak most for the answer.
std::string ReasonFor(AlphaContent answer, AlphaScores scores) {
  constexpr int kLeastWorthSaying = 50;
  for (size_t i = 0; i < scores.size(); ++i) {
    if (Saying(static_cast<AlphaClue>(i)).empty()) scores[i] = 0;
    if (answer == AlphaContent::kOpacity) scores[i] = -scores[i];
  }
  std::string reason;
  for (int said = 0; said < 2; ++said) {
    const auto clue = static_cast<size_t>(std::ranges::max_element(scores) - scores.begin());
    if (scores[clue] < kLeastWorthSaying) break;
    reason.append(reason.empty() ? "" : "; ").append(Saying(static_cast<AlphaClue>(clue)));
    scores[clue] = 0;
  }
  return reason.empty() ? "little speaks for either" : reason;
}

bool IsCalledData(const AlphaClues& clues) {
  using enum AlphaClue;
  return clues[kSpecularWord] + clues[kTintWord] + clues[kFirstOfNumberedSet] + clues[kKeyForData] > 0;
}

// A fence that was cut from a photograph and a unit with a mask for team colors are both painted all over, so
// only a name makes it sure that the paint under clear texels is never seen.
bool MayBeMaskForTint(const AlphaClues& clues) {
  using enum AlphaClue;
  return clues[kPaintedUnderClear] > 0.5F && clues[kColorFollowsAlphaEdges] > 0.5F &&
         clues[kSeeThroughThing] + clues[kOpacityWord] + clues[kPictureFolder] + clues[kKeyForOpacity] == 0;
}

// Most tools never weigh mips by alpha, so the authors of cutouts fill the clear parts with the colors around
// them, or leave them blank. Any other color there would have shown as a fringe.
bool WouldHaveShownFringes(const AlphaClues& clues, const TexelSample& sample) {
  using enum AlphaClue;
  constexpr float kLeastFringe = 20.0F / 255;
  return clues[kPlainOwnMips] > 0 && !clues.is_blank_where_clear &&
         clues[kSeeThroughThing] + clues[kOpacityWord] + clues[kFadesToClearBorder] < 0.5F &&
         EffectOfAlphaOnMean(sample) > kLeastFringe;
}

}  // namespace

WeighedAlpha WeighAlpha(const Evidence& evidence, const SourceImage& source) {
  using enum AlphaContent;
  constexpr Confidence kSure = Confidence::kHigh;
  const Texels texels = SampleTexels(source);
  const bool is_level =
      std::ranges::all_of(texels, [&](const Rgba& texel) { return texel[3] == texels[0][3]; });
  if (is_level && (texels.empty() || texels[0][3] > 0)) return {{kOpacity}};
  const std::optional<AlphaContent> own_mips = AlphaByOwnMips(source);
  if (own_mips == kOpacity)
    return {{kOpacity, kSure, "its own mips are weighed by alpha"}, /*changes_mips=*/true};

  const TexelSample sample = TakeSample(source);
  const AlphaClues clues = FindAlphaClues(evidence, source, sample, own_mips);
  if (WouldHaveShownFringes(clues, sample))
    return {{kData, kSure, std::string(Saying(AlphaClue::kPlainOwnMips))}, /*changes_mips=*/true};
  // The warning of this is zero-alpha, which also knows the formats that pad with it.
  if (!IsCalledData(clues) && AllTexelsAre(source, TexelTrait::kClear))
    return {{kOpacity, Confidence::kLow, "alpha is 0 everywhere"}};
  if (clues.is_no_surface && !IsCalledData(clues)) return {{kOpacity}};

  const AlphaScores scores = ScoresOf(clues);
  const int total = std::accumulate(scores.begin(), scores.end(), 0);
  const bool is_sure = total >= kSureOfData || (total <= kSureOfOpacity && !MayBeMaskForTint(clues));
  const AlphaContent answer = total > 0 ? kData : kOpacity;
  return {{answer, is_sure ? kSure : Confidence::kLow, ReasonFor(answer, scores)},
          AlphaChangesMips(source, sample)};
}

}  // namespace lintex
