// Statistics of an image's stored values, from a fixed sample of a few thousand texels.
#pragma once

#include <array>
#include <cmath>

#include "usage/gray_slopes.h"
#include "usage/texel_sample.h"

namespace lintex {

// An image with a smaller share of hued texels is gray.
inline constexpr float kLeastHued = 0.004F;

// Whether a texel of an unsigned normal map has length 1, within a tenth.
inline bool IsUnitVector(const Rgba& t) {
  const float x = 2 * t[0] - 1, y = 2 * t[1] - 1, z = 2 * t[2] - 1;
  return std::abs(std::sqrt(x * x + y * y + z * z) - 1) <= 0.1F;
}

struct ChannelStats {
  float mean = 0;
  float deviation = 0;
  float zero = 0;       // The share of texels at 0, give or take what compression moves.
  float full = 0;       // Likewise at 1.
  float near_ends = 0;  // Within a tenth of either.
};

// Shares run from 0 to 1. Those of the whole sample come first. The rest leave out the background of an atlas
// or a sprite (black and fully transparent texels), unless there is nothing else.
struct PixelStats {
  float hued = 0;            // Texels that are not gray.
  float transparent = 0;     // Alpha under a half.
  float above_one = 0;       // Float texels that are brighter than white.
  float background = 0;      // Texels that the rest leave out.
  bool one_channel = false;  // In the file.
  bool flat = false;         // One value throughout.
  // Signed values are mapped to 0..1 for everything below.
  NormalRange range = NormalRange::kUnsigned;

  std::array<ChannelStats, 4> channels;
  // Correlations, of red with green, green with blue, and blue with red; 0 where a channel is constant.
  std::array<float, 3> correlation{};
  int colors = 0;  // How many cells of an 8x8x8 grid over RGB are in use.

  // With the texels read as vectors:
  float unit = 0;     // of length 1;
  float outward = 0;  // of roughly that length, on the side of +Z;
  float level = 0;    // nearly (0, 0, 1);
  float in_disc = 0;  // with X² + Y² at most 1.

  bool is_color_table = false;
  GraySlopes gray_slopes = GraySlopes::kNone;

  bool IsGray() const { return hued < kLeastHued; }
};

PixelStats MeasurePixels(const TexelSample& source);
inline PixelStats SamplePixels(const SourceImage& source) { return MeasurePixels(TakeSample(source)); }

}  // namespace lintex
