// Which channels of a normal map hold its vectors, and in what range.
#pragma once

#include <optional>

#include "roles/pixel_stats.h"

namespace lintex {

// How a normal map stores its vectors.
enum class NormalLayout {
  kTangent,
  kObject,
  kTwoChannel,  // X and Y in red and green; blue is not Z.
  kAlphaGreen,  // X in alpha and Y in green (DXT5nm); red and blue hold no part of the vector.
};

constexpr bool StoresZ(NormalLayout layout) {
  return layout == NormalLayout::kTangent || layout == NormalLayout::kObject;
}

struct NormalEncoding {
  NormalLayout layout = NormalLayout::kTangent;
  NormalRange range = NormalRange::kUnsigned;
};

// `range` is that of a float image, if the user gave it.
NormalEncoding FindNormalEncoding(const SourceImage& source, std::optional<NormalRange> range);

// Takes what SampleNormals found.
NormalLayout NormalLayoutOf(const PixelStats& stats);

}  // namespace lintex
