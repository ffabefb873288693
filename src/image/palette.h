#pragma once

#include "image/image.h"

namespace lintex {

// Looks up each texel of `indices` (one channel of 8 or 16 bits) in the single row of `palette`, whose first
// entry has the index `first`. An RGB palette of grays gives a gray image. Throws on an index outside it.
Image ExpandPalette(const Image& indices, const Image& palette, int first = 0);

// Sample `index` of a row that packs samples of 1 to 32 bits, the highest bit first.
inline uint32_t PackedSample(const uint8_t* row, size_t index, int bits) {
  const size_t end = (index + 1) * bits;
  uint64_t window = 0;
  for (size_t byte = index * bits / 8; byte < DivideUp<size_t>(end, 8); ++byte) window = window << 8 | row[byte];
  return static_cast<uint32_t>(window >> (RoundUp<size_t>(end, 8) - end) & ((uint64_t{1} << bits) - 1));
}

}  // namespace lintex
