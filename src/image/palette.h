#pragma once

#include "image/image.h"

namespace lintex {

// Looks up each texel of `indices` (one channel of 8 or 16 bits) in the single row of `palette`, whose first
// entry has the index `first`. An RGB palette of grays gives a gray image. Throws on an index outside it.
Image ExpandPalette(const Image& indices, const Image& palette, int first = 0);

}  // namespace lintex
