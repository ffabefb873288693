#include "usage/pixel_stats.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <vector>

namespace lintex {
namespace {

NormalRange FindRange(const TexelSample& source) {
  const Texels& sample = source.texels;
  if (source.is_signed) return NormalRange::kSigned;
  if (!IsFloat(source.layout.type)) return NormalRange::kUnsigned;
  // Filters leave small negative values in unsigned maps, and a flat signed map has none at all.
  const float negative = ShareOf(sample, [](const Rgba& t) { return LowestOfRgb(t) < -0.1F; });
  const float level = ShareOf(sample, [](const Rgba& t) {
    return std::abs(t[0]) < 0.15F && std::abs(t[1]) < 0.15F && std::abs(t[2] - 1) < 0.05F;
  });
  return negative > 0.02F || level > 0.25F ? NormalRange::kSigned : NormalRange::kUnsigned;
}

void DropBackground(Texels& sample, float tolerance) {
  const auto is_black = [&](const Rgba& t) {
    return HighestOfRgb(t) <= tolerance && LowestOfRgb(t) >= -tolerance;
  };
  const auto is_clear = [](const Rgba& t) { return t[3] == 0; };
  if (ShareOf(sample, is_clear) < 0.99F) std::erase_if(sample, is_clear);
  if (ShareOf(sample, is_black) < 1) std::erase_if(sample, is_black);
}

void MeasureChannels(const Texels& sample, float tolerance, PixelStats& stats) {
  const auto average = [&](const auto& term) {
    double sum = 0;
    for (const Rgba& t : sample) sum += term(t);
    return static_cast<float>(sum / static_cast<double>(sample.size()));
  };
  const auto covariance = [&](int a, int b) {
    return average(
        [&](const Rgba& t) { return (t[a] - stats.channels[a].mean) * (t[b] - stats.channels[b].mean); });
  };
  for (int c = 0; c < 4; ++c) {
    ChannelStats& channel = stats.channels[c];
    channel.mean = average([&](const Rgba& t) { return t[c]; });
    channel.deviation = std::sqrt(covariance(c, c));
    channel.zero = ShareOf(sample, [&](const Rgba& t) { return t[c] <= tolerance; });
    channel.full = ShareOf(sample, [&](const Rgba& t) { return t[c] >= 1 - tolerance; });
    channel.near_ends = ShareOf(sample, [&](const Rgba& t) { return std::abs(t[c] - 0.5F) >= 0.4F; });
  }
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3;
    const float spread = stats.channels[a].deviation * stats.channels[b].deviation;
    stats.correlation[a] = spread > 1e-7F ? covariance(a, b) / spread : 0;
  }
  std::bitset<512> cells;
  const auto cell = [](float value) { return static_cast<size_t>(std::clamp(value * 8, 0.0F, 7.0F)); };
  for (const Rgba& t : sample) cells.set(cell(t[0]) * 64 + cell(t[1]) * 8 + cell(t[2]));
  stats.colors = static_cast<int>(cells.count());
}

void MeasureVectors(Texels sample, PixelStats& stats) {
  stats.unit = ShareOf(sample, IsUnitVector);
  // From here on a texel is X, Y, Z and the length.
  for (Rgba& v : sample) {
    for (float& value : v) value = 2 * value - 1;
    v[3] = std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }
  stats.outward = ShareOf(sample, [](const Rgba& v) { return v[2] > 0 && v[3] > 0.65F && v[3] < 1.45F; });
  stats.level = ShareOf(
      sample, [](const Rgba& v) { return std::abs(v[0]) < 0.05F && std::abs(v[1]) < 0.05F && v[2] > 0.9F; });
  stats.in_disc = ShareOf(sample, [](const Rgba& v) { return v[0] * v[0] + v[1] * v[1] <= 1.1F; });
}

void MapToUnsigned(Texels& sample, NormalRange range) {
  if (range == NormalRange::kUnsigned) return;
  for (Rgba& t : sample) t = {(t[0] + 1) / 2, (t[1] + 1) / 2, (t[2] + 1) / 2, t[3]};
}

}  // namespace

PixelStats MeasurePixels(const TexelSample& source) {
  Texels sample = source.texels;
  PixelStats stats;
  if (sample.empty()) return stats;
  const float tolerance = source.Tolerance();
  stats.hued = ShareOf(sample, [&](const Rgba& t) { return HighestOfRgb(t) - LowestOfRgb(t) > tolerance; });
  stats.transparent = ShareOf(sample, [](const Rgba& t) { return t[3] < 0.5F; });
  stats.above_one = ShareOf(sample, [](const Rgba& t) { return HighestOfRgb(t) > 1.1F; });
  stats.flat = ShareOf(sample, [&](const Rgba& t) { return t == sample[0]; }) == 1;
  stats.one_channel = source.layout.channels == 1;
  stats.is_color_table = source.is_color_table;
  stats.gray_slopes = FindGraySlopes(source);
  stats.range = FindRange(source);

  const auto size = static_cast<float>(sample.size());
  DropBackground(sample, stats.range == NormalRange::kSigned ? 0 : tolerance);
  stats.background = 1 - static_cast<float>(sample.size()) / size;
  MapToUnsigned(sample, stats.range);
  MeasureChannels(sample, tolerance, stats);
  MeasureVectors(std::move(sample), stats);
  return stats;
}

}  // namespace lintex
