// --height-to-normal.
#pragma once

#include <vector>

#include "image/source_image.h"
#include "lintex/options.h"

namespace lintex {

// The heights along one edge of the tile next door, from the left or from the top. It may have another size.
using EdgeHeights = std::vector<float>;

// Where one is not empty, it takes the place of wrapping.
struct HeightsAround {
  EdgeHeights left;
  EdgeHeights right;
  EdgeHeights above;
  EdgeHeights below;
};

// The edge of `neighbor` that faces a picture from which it lies one step right or down, or minus one.
EdgeHeights FacingEdge(const Image& neighbor, int right, int down);

struct HeightToNormal {
  double strength = 1;  // 1 makes the full range of heights as tall as a texel is wide.
  Wrap wrap = Wrap::kClamp;
  SampleType type = SampleType::kU8;  // Of the result.
  HeightsAround around;               // Only for one flat picture.
};

// Replaces the heights, which are the gray or the mean of red, green and blue, by a tangent-space normal map
// whose green points up. Alpha stays.
void MakeNormalMap(SourceImage& source, const HeightToNormal& how, Simd simd);

// The height is the mean of red, green and blue, which a swizzle or an inversion of only some of them
// flattens. Whoever asks for that means the normals. `edited` is the source after both.
void WarnOfDilutedHeights(SourceImage& edited, const TextureOptions& options);

}  // namespace lintex
