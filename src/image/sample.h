// A fixed sample of a few thousand texels, for statistics that need not be exact.
#pragma once

#include <span>
#include <vector>

#include "image/image.h"

namespace lintex {

struct TexelPosition {
  int x = 0;
  int y = 0;
};

// `most` positions that cover an area evenly, or all of a smaller one.
std::vector<TexelPosition> ScatterPositions(uint64_t width, uint64_t height, uint64_t most);

// Images of one size always give the same positions.
std::vector<TexelPosition> SamplePositions(const Image& image);

// NaN becomes 0, and the rest is clamped to -16..16.
std::vector<Rgba> FiniteTexels(const Image& image, std::span<const TexelPosition> positions);

inline std::vector<Rgba> SampleTexels(const Image& image) {
  return FiniteTexels(image, SamplePositions(image));
}

}  // namespace lintex
