// The 128 bits of a block, and the integer sequence encoding that fills most of them.
#pragma once

#include <span>

#include "blocks/astc/ranges.h"

namespace lintex::blocks::astc {

// Places are 0 to 127, and a field has up to 63 bits. What lies past the end reads as 0.
struct Bits {
  uint64_t low = 0;
  uint64_t high = 0;

  uint64_t Field(int place, int count) const {
    const uint64_t shifted = place < 64 ? low >> place | high << 1 << (63 - place) : high >> (place - 64);
    return shifted & ((uint64_t{1} << count) - 1);
  }
  int Number(int place, int count) const { return static_cast<int>(Field(place, count)); }

  // Into bits that are 0.
  void Put(int place, uint64_t field) {
    if (place < 64) low |= field << place;
    high |= place < 64 ? field >> 1 >> (63 - place) : field << (place - 64);
  }

  Bits Reversed() const;
};

// The sequence starts at `place`. Codes go through the quantizer, so these take and give values.
void ReadSequence(const Bits& bits, int place, Range range, const Quantizer& quantizer,
                  std::span<uint8_t> values);
void WriteSequence(std::span<const uint8_t> values, Range range, const Quantizer& quantizer, int place,
                   Bits& bits);

}  // namespace lintex::blocks::astc
