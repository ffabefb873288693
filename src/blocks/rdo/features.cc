#include "blocks/rdo/features.h"

#include <cmath>

namespace lintex::blocks::rdo {
namespace {

constexpr float kNearlyZero = 1e-4F;

// In an order that compilers can vectorize without changing it.
float SumOfProducts(const Plane& a, const Plane& b) {
  std::array<float, 4> sums{};
  for (size_t at = 0; at < kTexels; at += 4) {
    for (size_t i = 0; i < 4; ++i) sums[i] += a[at + i] * b[at + i];
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

float MeanOfPlane(const Plane& plane) {
  std::array<float, 4> sums{};
  for (size_t i = 0; i < 4; ++i) sums[i] = (plane[i] + plane[i + 4]) + (plane[i + 8] + plane[i + 12]);
  return ((sums[0] + sums[2]) + (sums[1] + sums[3])) / kTexels;
}

Plane Less(Plane plane, float mean) {
  for (float& value : plane) value -= mean;
  return plane;
}

Plane Times(Plane plane, float factor) {
  for (float& value : plane) value *= factor;
  return plane;
}

}  // namespace

Spread SpreadOf(const Planes& planes, int channels) {
  Spread spread;
  Planes offsets{};
  std::array<std::array<float, 4>, 4> covariance{};
  int strongest = 0;
  for (int c = 0; c < channels; ++c) {
    spread.mean[c] = MeanOfPlane(planes[c]);
    offsets[c] = Less(planes[c], spread.mean[c]);
    for (int k = 0; k <= c; ++k) covariance[c][k] = covariance[k][c] = SumOfProducts(offsets[c], offsets[k]);
    spread.variation += covariance[c][c];
    if (covariance[c][c] > covariance[strongest][strongest]) strongest = c;
  }
  if (spread.variation < kNearlyZero) return spread;

  // Power iteration, which the trace keeps from overflowing.
  std::array<float, 4> axis{};
  axis[strongest] = 1;
  for (int step = 0; step < 3; ++step) {
    std::array<float, 4> next{};
    for (int k = 0; k < 4; ++k) {
      const float share = axis[k] / spread.variation;
      for (int c = 0; c < 4; ++c) next[c] += covariance[k][c] * share;
    }
    axis = next;
  }
  const float length =
      std::sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2] + axis[3] * axis[3]);
  const float scale = (axis[0] + axis[1] + axis[2] + axis[3] < 0 ? -1.0F : 1.0F) / length;
  for (int c = 0; c < channels; ++c) {
    spread.axis[c] = axis[c] * scale;
    for (int i = 0; i < kTexels; ++i) spread.places[i] += offsets[c][i] * spread.axis[c];
  }
  spread.along = SumOfProducts(spread.places, spread.places);
  return spread;
}

HeadFeatures HeadFeaturesOf(const Spread& spread) {
  // Along the axis, other indices make up for much of a difference.
  constexpr float kShareOfSpread = 0.5F;
  HeadFeatures features{};
  const float reach = kShareOfSpread * std::sqrt(spread.along);
  for (size_t c = 0; c < 4; ++c) {
    features[c] = kSide * spread.mean[c];
    features[4 + c] = reach * spread.axis[c];
  }
  return features;
}

Plane TailFeaturesOf(const Plane& shares) {
  const Plane offsets = Less(shares, MeanOfPlane(shares));
  const float squares = SumOfProducts(offsets, offsets);
  return Times(offsets, squares < kNearlyZero ? 0 : 1 / std::sqrt(squares));
}

Plane WantedTail(const Spread& spread, const WordFormat& format) {
  if (spread.along < kNearlyZero) return {};
  // The first endpoint is the greater in its first channel, or else the one that is nearer the first texel.
  constexpr float kLeastSlope = 0.05F;
  const float slope = std::abs(spread.axis[0]) > kLeastSlope ? spread.axis[0] : spread.axis[1];
  const bool is_reversed = (format.has_ordered_endpoints ? slope : spread.places[0]) > 0;
  return Times(spread.places, (is_reversed ? -1.0F : 1.0F) / std::sqrt(spread.along));
}

WholeFeatures WholeFeaturesOf(const Planes& planes, int channels) {
  const int colors = std::min(channels, 3);
  const float scale = 1 / std::sqrt(static_cast<float>(colors));
  WholeFeatures features{};
  for (int c = 0; c < channels; ++c) {
    const float mean = MeanOfPlane(planes[c]);
    features[c] = kSide * mean;
    for (int i = 0; i < kTexels; ++i) features[4 + i] += (planes[c][i] - mean) * scale;
  }
  return features;
}

BestEnds BestEndsFor(const Target& target, const Spread& spread, const Plane& shares) {
  const float mean = MeanOfPlane(shares), sum = mean * kTexels;
  const Plane offsets = Less(shares, mean);
  const float variance = SumOfProducts(offsets, offsets), squares = variance + sum * mean;
  BestEnds best = {{}, kTexels - 2 * sum + squares, sum - squares, squares};
  for (int c = 0; c < target.channels; ++c) {
    const float slope = variance < kNearlyZero ? 0 : SumOfProducts(offsets, target.values[c]) / variance;
    best.ends[0][c] = spread.mean[c] - slope * mean;
    best.ends[1][c] = best.ends[0][c] + slope;
  }
  return best;
}

}  // namespace lintex::blocks::rdo
