#include "image/sample.h"

#include <algorithm>
#include <cmath>

namespace lintex {

// A large image is read at the points of Roberts' R2 sequence ("The unreasonable effectiveness of quasirandom
// sequences", 2018), which cover it evenly and, unlike a grid, do not fall in step with tiles or stripes.
std::vector<Rgba> SampleTexels(const Image& image) {
  constexpr uint64_t kSampleSize = 4096;
  const auto width = static_cast<uint64_t>(image.width());
  const auto height = static_cast<uint64_t>(image.height());
  const bool whole = width * height <= kSampleSize;
  std::vector<Rgba> sample(whole ? width * height : kSampleSize);
  for (uint32_t i = 0; i < sample.size(); ++i) {
    const uint64_t x = whole ? i % width : (i * 0xC13FA9A9U * width) >> 32;
    const uint64_t y = whole ? i / width : (i * 0x91E10DA5U * height) >> 32;
    sample[i] = image.At(static_cast<int>(x), static_cast<int>(y));
    for (float& value : sample[i]) value = std::isnan(value) ? 0 : std::clamp(value, -16.0F, 16.0F);
  }
  return sample;
}

}  // namespace lintex
