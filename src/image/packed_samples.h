// Samples of depths that an Image does not have.
#pragma once

#include "image/image.h"

namespace lintex {

// Sample `index` of a row that packs samples of 1 to 32 bits, the highest bit first.
inline uint32_t PackedSample(const uint8_t* row, size_t index, int bits) {
  const size_t end = (index + 1) * bits;
  uint64_t window = 0;
  for (size_t byte = index * bits / 8; byte < DivideUp<size_t>(end, 8); ++byte)
    window = window << 8 | row[byte];
  return static_cast<uint32_t>(window >> (RoundUp<size_t>(end, 8) - end) & ((uint64_t{1} << bits) - 1));
}

// Stores `value` of `largest` as sample `index` of an 8- or 16-bit row, rounded to nearest.
inline void StoreScaled(uint8_t* row, size_t index, SampleType type, uint32_t value, uint32_t largest) {
  if (type == SampleType::kU8) {
    row[index] = static_cast<uint8_t>((value * 255 + largest / 2) / largest);
  } else {
    StoreAs(row + 2 * index, static_cast<uint16_t>((value * 65535 + largest / 2) / largest));
  }
}

}  // namespace lintex
