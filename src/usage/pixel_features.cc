#include "usage/pixel_features.h"

#include <algorithm>
#include <bit>
#include <bitset>
#include <cmath>
#include <vector>

namespace lintex {
namespace {

float Brightness(const Rgba& t) { return (t[0] + t[1] + t[2]) / 3; }
float Chroma(const Rgba& t) { return HighestOfRgb(t) - LowestOfRgb(t); }
float Ratio(double part, double whole) { return whole > 1e-9 ? static_cast<float>(part / whole) : 0; }

template <typename Term>
float MeanOf(const Texels& texels, const Term& term) {
  double sum = 0;
  for (const Rgba& t : texels) sum += term(t);
  return Ratio(sum, static_cast<double>(texels.size()));
}

// Reorders `values`, which is not empty.
float Percentile(std::vector<float>& values, size_t percent) {
  const auto at = values.begin() + static_cast<ptrdiff_t>((values.size() - 1) * percent / 100);
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

// The color's cell in a grid of 16 x 16 x 16.
size_t CellOf(const Rgba& t) {
  const auto step = [](float value) { return static_cast<size_t>(std::clamp(value * 16, 0.0F, 15.0F)); };
  return step(t[0]) * 256 + step(t[1]) * 16 + step(t[2]);
}

// The texels that are not background, and their differences from their neighbors. None of the lists is empty.
struct Foreground {
  Texels texels;
  Texels across;
  Texels down;
  std::vector<float> brightness;  // Halfway along each of `across`.
};

Foreground ForegroundOf(const TexelSample& sample, const PixelStats& stats) {
  const float scale = stats.range == NormalRange::kSigned ? 0.5F : 1;
  const float offset = 1 - scale;
  const auto shows = [&](const Rgba& t) {
    return stats.background == 0 || stats.range == NormalRange::kSigned ||
           (HighestOfRgb(t) > sample.Tolerance() && (t[3] > 0 || stats.transparent > 0.99F));
  };
  const auto difference = [&](const Rgba& to, const Rgba& t) {
    return Rgba{scale * (to[0] - t[0]), scale * (to[1] - t[1]), scale * (to[2] - t[2]), 0};
  };
  Foreground result;
  for (size_t i = 0; i < sample.texels.size(); ++i) {
    const Rgba& t = sample.texels[i];
    if (!shows(t)) continue;
    result.texels.push_back({scale * t[0] + offset, scale * t[1] + offset, scale * t[2] + offset, t[3]});
    if (!shows(sample.right[i]) || !shows(sample.below[i])) continue;
    result.across.push_back(difference(sample.right[i], t));
    result.down.push_back(difference(sample.below[i], t));
    result.brightness.push_back(Brightness(result.texels.back()) + Brightness(result.across.back()) / 2);
  }
  if (result.texels.empty()) result.texels = {Rgba{}};
  if (result.across.empty()) result.across = result.down = {Rgba{}};
  result.brightness.resize(result.across.size());
  return result;
}

void AddFileFeatures(const TexelSample& sample, PixelFeatures& f) {
  using enum Feature;
  const auto shorter = static_cast<unsigned>(std::min(sample.width, sample.height));
  const auto longer = static_cast<unsigned>(std::max(sample.width, sample.height));
  f[kOneChannel] = sample.layout.channels == 1 ? 1 : 0;
  f[kDeepGray] = sample.layout.channels == 1 && sample.layout.type != SampleType::kU8 ? 1 : 0;
  f[kLossy] = sample.is_lossy ? 1 : 0;
  f[kSide] = static_cast<float>(longer);
  f[kAspect] = Ratio(shorter, longer);
  f[kPowerOfTwo] = std::has_single_bit(shorter) && std::has_single_bit(longer) ? 1 : 0;
}

void AddShareFeatures(const TexelSample& sample, const PixelStats& stats, PixelFeatures& f) {
  using enum Feature;
  f[kHued] = stats.hued;
  f[kTransparent] = stats.transparent;
  f[kTranslucent] = ShareOf(sample.texels, [](const Rgba& t) { return t[3] > 0.02F && t[3] < 0.98F; });
  f[kAboveWhite] = stats.above_one;
  f[kBackground] = stats.background;
  f[kHalfTones] = ShareOf(sample.texels, [](const Rgba& t) { return std::abs(Brightness(t) - 0.5F) < 0.4F; });
  f[kDarkBorder] = ShareOf(sample.border, [](const Rgba& t) { return HighestOfRgb(t) * t[3] < 0.05F; });
  int even = 0;
  for (size_t i = 0; i < sample.texels.size(); ++i)
    even += sample.texels[i] == sample.right[i] && sample.texels[i] == sample.below[i] ? 1 : 0;
  f[kEven] = Ratio(even, static_cast<double>(sample.texels.size()));
}

void AddChannelFeatures(const PixelStats& stats, PixelFeatures& f) {
  using enum Feature;
  const auto& [red, green, blue, alpha] = stats.channels;
  f[kRedMean] = red.mean;
  f[kGreenMean] = green.mean;
  f[kBlueMean] = blue.mean;
  f[kAlphaMean] = alpha.mean;
  f[kRedDeviation] = red.deviation;
  f[kGreenDeviation] = green.deviation;
  f[kBlueDeviation] = blue.deviation;
  f[kAlphaDeviation] = alpha.deviation;
  f[kRedAtEnds] = red.zero + red.full;
  f[kGreenAtEnds] = green.zero + green.full;
  f[kBlueAtEnds] = blue.zero + blue.full;
  f[kMostZero] = std::max({red.zero, green.zero, blue.zero});
  f[kMostFull] = std::max({red.full, green.full, blue.full});
  f[kLeastAtEnds] = std::min({f[kRedAtEnds], f[kGreenAtEnds], f[kBlueAtEnds]});
  f[kMiddleAtEnds] = std::clamp(f[kRedAtEnds], std::min(f[kGreenAtEnds], f[kBlueAtEnds]),
                                std::max(f[kGreenAtEnds], f[kBlueAtEnds]));
  f[kGreenShare] = Ratio(green.deviation, red.deviation + green.deviation + blue.deviation);
  f[kLeastDeviation] = std::min({red.deviation, green.deviation, blue.deviation});
  f[kMostDeviation] = std::max({red.deviation, green.deviation, blue.deviation});
  f[kDeviationRatio] = Ratio(f[kLeastDeviation], f[kMostDeviation]);
  f[kRedOverGreen] = red.mean - green.mean;
  f[kGreenOverBlue] = green.mean - blue.mean;
  f[kGreenOverOthers] = green.mean - (red.mean + blue.mean) / 2;
  f[kRedGreenCorrelation] = stats.correlation[0];
  f[kGreenBlueCorrelation] = stats.correlation[1];
  f[kBlueRedCorrelation] = stats.correlation[2];
  f[kLeastCorrelation] = std::ranges::min(stats.correlation);
  f[kMostCorrelation] = std::ranges::max(stats.correlation);
  f[kColors] = static_cast<float>(stats.colors);
}

void AddHueFeatures(const Texels& texels, float tolerance, PixelFeatures& f) {
  using enum Feature;
  const float chroma = MeanOf(texels, Chroma);
  f[kChroma] = chroma;
  f[kChromaDeviation] = MeanOf(texels, [&](const Rgba& t) { return std::abs(Chroma(t) - chroma); });
  f[kSaturation] = MeanOf(texels, [](const Rgba& t) { return Ratio(Chroma(t), HighestOfRgb(t)); });
  f[kClipped] = ShareOf(texels, [&](const Rgba& t) {
    return Chroma(t) > 0.2F && (LowestOfRgb(t) <= tolerance || HighestOfRgb(t) >= 1 - tolerance);
  });
  f[kRedBlueAtEnds] = ShareOf(texels, [](const Rgba& t) {
    return std::abs(t[0] - 0.5F) > 0.45F && std::abs(t[2] - 0.5F) > 0.45F && Chroma(t) > 0.05F;
  });
  f[kExactlyGray] = ShareOf(texels, [](const Rgba& t) { return Chroma(t) == 0; });
  f[kEarthy] = ShareOf(texels, [](const Rgba& t) {
    return t[0] >= t[1] && t[1] >= t[2] && Chroma(t) > 0 && Chroma(t) < 0.8F * t[0] && t[0] < 0.98F;
  });
  const float hued = ShareOf(texels, [&](const Rgba& t) { return Chroma(t) > tolerance; });
  for (int c = 0; c < 3; ++c) {
    const float twins = ShareOf(texels, [&](const Rgba& t) {
      return Chroma(t) > tolerance && std::abs(t[c] - t[(c + 1) % 3]) < 0.005F;
    });
    f[kTwinChannels] = std::max(f[kTwinChannels], Ratio(twins, hued));
  }
}

void AddBrightnessFeatures(const Texels& texels, float tolerance, PixelFeatures& f) {
  using enum Feature;
  std::vector<float> values(texels.size());
  std::transform(texels.begin(), texels.end(), values.begin(), Brightness);
  f[kDarkest] = Percentile(values, 2);
  f[kMedian] = Percentile(values, 50);
  f[kBrightest] = Percentile(values, 98);
  f[kSkew] = Ratio(f[kMedian] - f[kDarkest], f[kBrightest] - f[kDarkest]);
  f[kWhite] = ShareOf(texels, [&](const Rgba& t) { return LowestOfRgb(t) >= 1 - tolerance; });
  std::bitset<256> levels;
  for (const float value : values) levels.set(static_cast<size_t>(std::clamp(value * 256, 0.0F, 255.0F)));
  f[kLevels] = static_cast<float>(levels.count());
}

// In a picture, light and shade move all three channels together. Packed maps have no reason to. A normal map
// is the gradient of a height field: X changes most along x, Y along y, and dX/dy equals dY/dx.
void AddDetailFeatures(const Foreground& foreground, PixelFeatures& f) {
  using enum Feature;
  std::array<double, 3> across{};    // Sums of squares, by channel.
  std::array<double, 3> down{};      //
  std::array<double, 3> products{};  // Of each channel with the next.
  double curl = 0;
  double shading = 0;
  double edges = 0;
  double edge_squares = 0;
  double edge_brightness = 0;
  std::vector<float> steps;
  for (size_t i = 0; i < foreground.across.size(); ++i) {
    const Rgba& a = foreground.across[i];
    const Rgba& d = foreground.down[i];
    for (int c = 0; c < 3; ++c) {
      across[c] += a[c] * a[c];
      down[c] += d[c] * d[c];
      products[c] += a[c] * a[(c + 1) % 3] + d[c] * d[(c + 1) % 3];
    }
    curl += d[0] * a[1];
    shading += 3 * (Brightness(a) * Brightness(a) + Brightness(d) * Brightness(d));
    steps.push_back(std::max(HighestOfRgb(a), -LowestOfRgb(a)));
    edges += steps.back();
    edge_squares += steps.back() * steps.back();
    edge_brightness += steps.back() * foreground.brightness[i];
  }
  double total = 0;
  std::array<float, 3> correlations{};
  for (int c = 0; c < 3; ++c) {
    const int next = (c + 1) % 3;
    total += across[c] + down[c];
    correlations[c] = Ratio(products[c], std::sqrt((across[c] + down[c]) * (across[next] + down[next])));
  }
  f[kDetail] = std::sqrt(Ratio(total, 6.0 * static_cast<double>(steps.size())));
  f[kGrain] = Percentile(steps, 50);
  f[kSharpness] = Ratio(edges, std::sqrt(edge_squares * static_cast<double>(steps.size())));
  f[kCreases] =
      edges > 0 ? Ratio(Ratio(edge_brightness, edges) - f[kMedian], f[kBrightest] - f[kDarkest] + 0.02) : 0;
  f[kDetailRatio] = Ratio(f[kDetail], f[kMostDeviation]);
  f[kChromaDetail] = Ratio(total - shading, total);
  f[kLeastDetailCorrelation] = std::ranges::min(correlations);
  f[kMostDetailCorrelation] = std::ranges::max(correlations);
  f[kRedGreenDetailCorrelation] = correlations[0];
  f[kSlopeAxes] = Ratio(across[0], across[0] + down[0]) - Ratio(across[1], across[1] + down[1]);
  f[kSlopeCurl] = Ratio(std::abs(curl), std::sqrt(down[0] * across[1]));
}

template <typename Curve>
float ShareOfUnitVectors(const Texels& texels, const Curve& curve) {
  return ShareOf(texels, [&](const Rgba& t) {
    return IsUnitVector({curve(t[0]), curve(t[1]), curve(t[2]), 1});
  });
}

// A baker fills the space between the charts of a normal map with any plain color, so the rest is measured
// too.
void AddVectorFeatures(const Texels& texels, const PixelStats& stats, PixelFeatures& f) {
  using enum Feature;
  const auto tilt = [](float x, float y) { return std::max(std::abs(x - 0.5F), std::abs(y - 0.5F)); };
  f[kUnit] = stats.unit;
  f[kOutward] = stats.outward;
  f[kLevel] = stats.level;
  f[kInDisc] = stats.in_disc;
  f[kTilt] = tilt(stats.channels[0].mean, stats.channels[1].mean);
  f[kAlphaTilt] = tilt(stats.channels[3].mean, stats.channels[1].mean);

  std::vector<int> counts(4096);
  for (const Rgba& t : texels) ++counts[CellOf(t)];
  const auto commonest = static_cast<size_t>(std::ranges::max_element(counts) - counts.begin());
  f[kCommonest] = Ratio(counts[commonest], static_cast<double>(texels.size()));
  Texels rest = texels;
  if (f[kCommonest] < 1) std::erase_if(rest, [&](const Rgba& t) { return CellOf(t) == commonest; });
  f[kRestUnit] = ShareOf(rest, IsUnitVector);
  f[kCurvedUnit] =
      std::max(ShareOfUnitVectors(texels, [](float value) { return value * value; }),
               ShareOfUnitVectors(texels, [](float value) { return std::sqrt(std::abs(value)); }));
  f[kRestTilt] = tilt(MeanOf(rest, [](const Rgba& t) { return t[0]; }),
                      MeanOf(rest, [](const Rgba& t) { return t[1]; }));
  f[kRestLevel] = ShareOf(rest, [&](const Rgba& t) { return tilt(t[0], t[1]) < 0.1F && t[2] > 0.9F; });
}

}  // namespace

PixelFeatures MeasureFeatures(const TexelSample& sample, const PixelStats& stats) {
  PixelFeatures features;
  if (sample.texels.empty()) return features;
  const Foreground foreground = ForegroundOf(sample, stats);
  AddFileFeatures(sample, features);
  AddShareFeatures(sample, stats, features);
  AddChannelFeatures(stats, features);
  AddHueFeatures(foreground.texels, sample.Tolerance(), features);
  AddBrightnessFeatures(foreground.texels, sample.Tolerance(), features);
  AddDetailFeatures(foreground, features);
  AddVectorFeatures(foreground.texels, stats, features);
  return features;
}

}  // namespace lintex
