#include "image/sample.h"

#include <algorithm>
#include <cmath>

namespace lintex {

// A large image is read at the points of Roberts' R2 sequence ("The unreasonable effectiveness of quasirandom
// sequences", 2018), which cover it evenly and, unlike a grid, do not fall in step with tiles or stripes.
std::vector<TexelPosition> ScatterPositions(uint64_t width, uint64_t height, uint64_t most) {
  const bool whole = width * height <= most;
  std::vector<TexelPosition> positions(whole ? width * height : most);
  for (uint32_t i = 0; i < positions.size(); ++i) {
    const uint64_t x = whole ? i % width : (i * 0xC13FA9A9U * width) >> 32;
    const uint64_t y = whole ? i / width : (i * 0x91E10DA5U * height) >> 32;
    positions[i] = {static_cast<int>(x), static_cast<int>(y)};
  }
  return positions;
}

std::vector<TexelPosition> SamplePositions(const Image& image) {
  constexpr uint64_t kSampleSize = 4096;
  return ScatterPositions(image.width(), image.height(), kSampleSize);
}

std::vector<Rgba> FiniteTexels(const Image& image, std::span<const TexelPosition> positions) {
  std::vector<Rgba> texels(positions.size());
  const PixelLayout layout = image.layout();
  if (layout.type == SampleType::kU8) {
    // The common case, without a call or a branch for each sample.
    const auto unit = [](uint8_t code) { return static_cast<float>(code) / 255; };
    const size_t step = layout.channels < 3 ? 0 : 1;
    for (size_t i = 0; i < texels.size(); ++i) {
      const uint8_t* codes =
          image.Row(positions[i].y) + static_cast<size_t>(positions[i].x) * layout.channels;
      const uint8_t alpha = layout.has_alpha() ? codes[layout.channels - 1] : 255;
      texels[i] = {unit(codes[0]), unit(codes[step]), unit(codes[2 * step]), unit(alpha)};
    }
    return texels;
  }
  std::ranges::transform(positions, texels.begin(), [&](TexelPosition at) { return image.At(at.x, at.y); });
  if (!IsFloat(layout.type)) return texels;
  for (Rgba& texel : texels) {
    for (float& value : texel) value = std::isnan(value) ? 0 : std::clamp(value, -16.0F, 16.0F);
  }
  return texels;
}

}  // namespace lintex
