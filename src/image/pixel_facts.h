// All that a usage and a recipe may know of a large source's pixels: a few traits that every texel has, and
// the texels at fixed positions. A source that is held tells them when asked. Those of a streamed one are
// gathered while its rows pass.
#pragma once

#include <array>
#include <vector>

#include "image/sample.h"
#include "image/source_image.h"

namespace lintex {

// An image without an alpha channel is opaque, and one of a single color channel is gray.
enum class TexelTrait { kOpaque, kClear, kOpaqueOrClear, kGray, kWithoutBlue };

// A list of positions that follows from an image's size and layout alone.
enum class Probe {
  kScattered,  // 4096 that cover the image evenly, or all of a smaller image.
  kRight,      // A short step from each of those. The step grows with the image.
  kBelow,
  kBorder,  // 16 along each edge.
  // Up to 256 squares of kPatchSide texels a side, each row by row. They lie at multiples of that side, and
  // repeat the last texels where they reach past an edge. None unless the image has alpha.
  kAlphaPatches,
};
inline constexpr int kPatchSide = 8;

// Smaller sources are never streamed, so their pixels may be read in any way. Nor is a strip of N x N slices.
bool IsAlwaysHeld(const Shape& shape);

bool AllTexelsAre(const SourceImage& source, TexelTrait trait);
// As FiniteTexels gives them.
std::vector<Rgba> SampleTexels(const SourceImage& source, Probe probe = Probe::kScattered);

}  // namespace lintex
