#include "usage/pixel_rules.h"

#include <algorithm>
#include <limits>

namespace lintex {
namespace {

// Holds if low < the feature <= high. By default it always holds.
struct FeatureTest {
  Feature feature = Feature::kHued;
  float low = -std::numeric_limits<float>::infinity();
  float high = std::numeric_limits<float>::infinity();
};

constexpr FeatureTest Over(Feature feature, float low) { return {.feature = feature, .low = low}; }
constexpr FeatureTest UpTo(Feature feature, float high) { return {.feature = feature, .high = high}; }

struct PixelRule {
  Scores scores;  // Added if all the tests hold.
  std::array<FeatureTest, 3> tests;
};

namespace fitted {
using enum Feature;
#include "usage/pixel_rules.inc"
}  // namespace fitted

std::string DescribeData(const PixelFeatures& f) {
  using enum Feature;
  if (f[kMostDeviation] < 0.005F) return "it is one flat value";
  if (f[kLeastDeviation] < 0.005F) return "one of its channels is constant";
  if (f[kMostZero] > 0.9F || f[kMostFull] > 0.9F) return "one of its channels is empty or full";
  if (f[kLeastCorrelation] < 0.7F || f[kLeastDetailCorrelation] < 0.7F) return "its channels are unrelated";
  return f[kChromaDeviation] < 0.02F ? "it is one map with a tint" : "its values are spread like a mask's";
}

std::string DescribeGray(const PixelFeatures& f, const Look& look, Role role) {
  using enum Feature;
  if (role != Role::kData) {
    if (f[kTransparent] > 0.02F && f[kTransparent] < 1)
      return "it is gray with transparent parts, like a sprite";
    return f[kBackground] > 0.5F ? "it is gray and mostly black, like a glow map" : look.reason;
  }
  if (f[kDeepGray] > 0) return "it is gray of more than 8 bits, as heights are";
  if (f[kOneChannel] > 0) return "it is gray, stored as one channel";
  return f[kMedian] > 0.7F && f[kSkew] > 0.6F ? "it is light gray with soft shadows, like occlusion"
                                              : look.reason;
}

}  // namespace

Scores ScorePixels(const PixelFeatures& features) {
  Scores sum;
  for (const PixelRule& rule : fitted::kPixelRules) {
    const bool holds = std::ranges::all_of(rule.tests, [&](const FeatureTest& test) {
      return features[test.feature] > test.low && features[test.feature] <= test.high;
    });
    if (holds) sum += rule.scores;
  }
  // Any role can look like anything now and then, so pixels count for only so much against one.
  const int best = std::max({sum.base_color, sum.glow, sum.normal, sum.data});
  const auto bounded = [&](int score, int most) { return std::max(score - best, -most); };
  // Any gray map could be a gray surface, and the reverse. None holds vectors.
  const bool is_gray = features[Feature::kHued] < kLeastHued;
  const int most = is_gray ? fitted::kMostAgainstGray : fitted::kMostAgainst;
  return {bounded(sum.base_color, most), bounded(sum.glow, fitted::kMostAgainst),
          is_gray ? -fitted::kMostAgainst : bounded(sum.normal, fitted::kMostAgainst),
          bounded(sum.data, most)};
}

std::string DescribePixels(const PixelFeatures& features, const Look& look, Role role) {
  if (look.kind == LookKind::kGray) return DescribeGray(features, look, role);
  if (role == Role::kData) return DescribeData(features);
  if (role == Role::kNormal)
    return look.kind == LookKind::kNormal ? look.reason : "red and green look like the slopes of a surface";
  if (features[Feature::kBackground] > 0.7F && features[Feature::kTransparent] < 0.02F)
    return "it is mostly black, like a glow map";
  return look.kind == LookKind::kHued ? look.reason : "it has the hues of a picture";
}

}  // namespace lintex
