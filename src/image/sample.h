// A fixed sample of a few thousand texels, for statistics that need not be exact.
#pragma once

#include <vector>

#include "image/image.h"

namespace lintex {

struct TexelPosition {
  int x = 0;
  int y = 0;
};

// Images of one size always give the same positions.
std::vector<TexelPosition> SamplePositions(const Image& image);

// NaN becomes 0, and the rest is clamped to -16..16.
Rgba FiniteTexel(const Image& image, int x, int y);

// The finite texels at those positions.
std::vector<Rgba> SampleTexels(const Image& image);

}  // namespace lintex
