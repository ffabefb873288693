#include "roles/pixel_stats.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <vector>

namespace lintex {
namespace {

using Sample = std::vector<Rgba>;

constexpr int kSampleSize = 4096;

// A large image is read at the points of Roberts' R2 sequence, which cover it evenly and, unlike a grid, do
// not fall in step with tiles or stripes.
Sample TakeSample(const Image& image) {
  const auto width = static_cast<uint64_t>(image.width());
  const auto height = static_cast<uint64_t>(image.height());
  const bool whole = width * height <= kSampleSize;
  Sample sample(whole ? width * height : kSampleSize);
  for (uint32_t i = 0; i < sample.size(); ++i) {
    const uint64_t x = whole ? i % width : (i * 0xC13FA9A9U * width) >> 32;
    const uint64_t y = whole ? i / width : (i * 0x91E10DA5U * height) >> 32;
    sample[i] = image.At(static_cast<int>(x), static_cast<int>(y));
    for (float& value : sample[i]) value = std::isnan(value) ? 0 : std::clamp(value, -16.0F, 16.0F);
  }
  return sample;
}

template <typename Test>
float Share(const Sample& sample, const Test& test) {
  return static_cast<float>(std::count_if(sample.begin(), sample.end(), test)) /
         static_cast<float>(sample.size());
}

float Highest(const Rgba& t) { return std::max({t[0], t[1], t[2]}); }
float Lowest(const Rgba& t) { return std::min({t[0], t[1], t[2]}); }

NormalRange FindRange(const SourceImage& source, const Sample& sample) {
  if (source.is_signed) return NormalRange::kSigned;
  if (!IsFloat(source.pixels.layout().type)) return NormalRange::kUnsigned;
  // Filters leave small negative values in unsigned maps, and a flat signed map has none at all.
  const float negative = Share(sample, [](const Rgba& t) { return Lowest(t) < -0.1F; });
  const float level = Share(sample, [](const Rgba& t) {
    return std::abs(t[0]) < 0.15F && std::abs(t[1]) < 0.15F && std::abs(t[2] - 1) < 0.05F;
  });
  return negative > 0.02F || level > 0.25F ? NormalRange::kSigned : NormalRange::kUnsigned;
}

void DropBackground(Sample& sample, float tolerance) {
  const auto is_black = [&](const Rgba& t) { return Highest(t) <= tolerance && Lowest(t) >= -tolerance; };
  const auto is_clear = [](const Rgba& t) { return t[3] == 0; };
  if (Share(sample, is_clear) < 0.99F) std::erase_if(sample, is_clear);
  if (Share(sample, is_black) < 1) std::erase_if(sample, is_black);
}

void MeasureChannels(const Sample& sample, float tolerance, PixelStats& stats) {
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
    channel.zero = Share(sample, [&](const Rgba& t) { return t[c] <= tolerance; });
    channel.full = Share(sample, [&](const Rgba& t) { return t[c] >= 1 - tolerance; });
    channel.near_ends = Share(sample, [&](const Rgba& t) { return std::abs(t[c] - 0.5F) >= 0.4F; });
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

void MeasureVectors(Sample sample, PixelStats& stats) {
  // From here on a texel is X, Y, Z and the length.
  for (Rgba& v : sample) {
    for (float& value : v) value = 2 * value - 1;
    v[3] = std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }
  stats.unit = Share(sample, [](const Rgba& v) { return std::abs(v[3] - 1) <= 0.1F; });
  stats.outward = Share(sample, [](const Rgba& v) { return v[2] > 0 && v[3] > 0.65F && v[3] < 1.45F; });
  stats.level = Share(
      sample, [](const Rgba& v) { return std::abs(v[0]) < 0.05F && std::abs(v[1]) < 0.05F && v[2] > 0.9F; });
  stats.in_disc = Share(sample, [](const Rgba& v) { return v[0] * v[0] + v[1] * v[1] <= 1.1F; });
  const size_t all = sample.size();
  std::erase_if(sample, [](const Rgba& v) { return std::abs(v[0]) < 0.05F && std::abs(v[1]) < 0.05F; });
  if (sample.size() * 50 >= all)
    stats.sloped_inward = Share(sample, [](const Rgba& v) { return v[2] < -0.1F; });
}

float Length(const Rgba& t, float scale, float offset) {
  return std::hypot(t[0] * scale + offset, t[1] * scale + offset, t[2] * scale + offset);
}

// A signed map need have no negative value, but only one reading makes its vectors unit length.
NormalRange FindRangeOfNormals(const SourceImage& source, const Sample& sample) {
  const float as_signed = Share(sample, [](const Rgba& t) { return std::abs(Length(t, 1, 0) - 1) < 0.02F; });
  const float as_unsigned =
      Share(sample, [](const Rgba& t) { return std::abs(Length(t, 2, -1) - 1) < 0.1F; });
  return as_signed > 0.9F && as_unsigned < 0.5F ? NormalRange::kSigned : FindRange(source, sample);
}

void MapToUnsigned(Sample& sample, NormalRange range) {
  if (range == NormalRange::kUnsigned) return;
  for (Rgba& t : sample) t = {(t[0] + 1) / 2, (t[1] + 1) / 2, (t[2] + 1) / 2, t[3]};
}

float ToleranceOf(const SourceImage& source) { return (source.is_lossy ? 6.5F : 2.5F) / 255; }

bool IsColorTable(const Image& image) {
  const int n = image.height();
  if (n < 8 || image.width() != int64_t{n} * n) return false;
  const Rgba origin = image.At(0, 0);
  // Engines disagree on which way green runs.
  return image.At(n - 1, 0)[0] - origin[0] > 0.3F && std::abs(image.At(0, n - 1)[1] - origin[1]) > 0.3F &&
         image.At(n * (n - 1), 0)[2] - origin[2] > 0.3F && image.At(n - 1, 0)[0] - image.At(n, 0)[0] > 0.3F;
}

}  // namespace

PixelStats SamplePixels(const SourceImage& source) {
  Sample sample = TakeSample(source.pixels);
  PixelStats stats;
  if (sample.empty()) return stats;
  const float tolerance = ToleranceOf(source);
  stats.hued = Share(sample, [&](const Rgba& t) { return Highest(t) - Lowest(t) > tolerance; });
  stats.transparent = Share(sample, [](const Rgba& t) { return t[3] < 0.5F; });
  stats.above_one = Share(sample, [](const Rgba& t) { return Highest(t) > 1.1F; });
  stats.flat = Share(sample, [&](const Rgba& t) { return t == sample[0]; }) == 1;
  stats.one_channel = source.pixels.layout().channels == 1;
  stats.is_color_table = IsColorTable(source.pixels);
  stats.range = FindRange(source, sample);

  const auto size = static_cast<float>(sample.size());
  DropBackground(sample, stats.range == NormalRange::kSigned ? 0 : tolerance);
  stats.background = 1 - static_cast<float>(sample.size()) / size;
  MapToUnsigned(sample, stats.range);
  MeasureChannels(sample, tolerance, stats);
  MeasureVectors(std::move(sample), stats);
  return stats;
}

PixelStats SampleNormals(const SourceImage& source, std::optional<NormalRange> range) {
  Sample sample = TakeSample(source.pixels);
  PixelStats stats;
  if (sample.empty()) return stats;
  const float tolerance = ToleranceOf(source);
  stats.hued = Share(sample, [&](const Rgba& t) { return Highest(t) - Lowest(t) > tolerance; });
  if (IsFloat(source.pixels.layout().type)) stats.range = range ? *range : FindRangeOfNormals(source, sample);
  MapToUnsigned(sample, stats.range);

  // Where blue is empty, mid-gray is the flat normal and not padding.
  const bool has_z = Share(sample, [&](const Rgba& t) { return std::abs(t[2] - 0.5F) > tolerance; }) > 0;
  const auto is_padding = [&](const Rgba& t) {
    return Highest(t) <= tolerance || (has_z && Length(t, 2, -1) < 0.1F);
  };
  if (Share(sample, is_padding) < 1) std::erase_if(sample, is_padding);
  MeasureChannels(sample, tolerance, stats);
  MeasureVectors(std::move(sample), stats);
  return stats;
}

}  // namespace lintex
