// --height-to-normal.
#pragma once

#include "image/source_image.h"
#include "lintex/options.h"

namespace lintex {

struct HeightToNormal {
  double strength = 1;  // 1 makes the full range of heights as tall as a texel is wide.
  Wrap wrap = Wrap::kClamp;
  SampleType type = SampleType::kU8;  // Of the result.
};

// Replaces the heights, which are the gray or the mean of red, green and blue, by a tangent-space normal map
// whose green points up. Alpha stays.
void MakeNormalMap(SourceImage& source, const HeightToNormal& how, Simd simd);

// The height is the mean of red, green and blue, which a swizzle or an inversion of only some of them
// flattens. Whoever asks for that means the normals. `edited` is the source after both.
void WarnOfDilutedHeights(SourceImage& edited, const TextureOptions& options);

}  // namespace lintex
