#include "image/sample.h"

#include <algorithm>
#include <cmath>

namespace lintex {

// A large image is read at the points of Roberts' R2 sequence ("The unreasonable effectiveness of quasirandom
// sequences", 2018), which cover it evenly and, unlike a grid, do not fall in step with tiles or stripes.
std::vector<TexelPosition> SamplePositions(const Image& image) {
  constexpr uint64_t kSampleSize = 4096;
  const auto width = static_cast<uint64_t>(image.width());
  const auto height = static_cast<uint64_t>(image.height());
  const bool whole = width * height <= kSampleSize;
  std::vector<TexelPosition> positions(whole ? width * height : kSampleSize);
  for (uint32_t i = 0; i < positions.size(); ++i) {
    const uint64_t x = whole ? i % width : (i * 0xC13FA9A9U * width) >> 32;
    const uint64_t y = whole ? i / width : (i * 0x91E10DA5U * height) >> 32;
    positions[i] = {static_cast<int>(x), static_cast<int>(y)};
  }
  return positions;
}

Rgba FiniteTexel(const Image& image, int x, int y) {
  Rgba texel = image.At(x, y);
  for (float& value : texel) value = std::isnan(value) ? 0 : std::clamp(value, -16.0F, 16.0F);
  return texel;
}

std::vector<Rgba> SampleTexels(const Image& image) {
  std::vector<Rgba> sample;
  for (const auto [x, y] : SamplePositions(image)) sample.push_back(FiniteTexel(image, x, y));
  return sample;
}

}  // namespace lintex
