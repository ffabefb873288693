// Undoing PNG's row filters.
#pragma once

#include <cstddef>
#include <cstdint>

#include "lintex/types.h"

namespace lintex::kernels {

enum class PngFilter : uint8_t { kNone, kSub, kUp, kAverage, kPaeth };

// With u and v the distances of the corner from the larger and the smaller neighbor, the specification's
// three comparisons come down to two, in arithmetic that never leaves a byte.
inline uint8_t Paeth(uint8_t left, uint8_t up, uint8_t corner) {
  const uint8_t low = left < up ? left : up;
  const uint8_t high = left < up ? up : left;
  const auto u = static_cast<uint8_t>((high > corner ? high : corner) - corner);
  const auto v = static_cast<uint8_t>(corner - (low < corner ? low : corner));
  // By masks: compilers make branches of conditions, and these cannot be predicted.
  const auto pick = [](bool first, uint8_t a, uint8_t b) {
    return static_cast<uint8_t>(b ^ ((a ^ b) & -static_cast<int>(first)));
  };
  return pick(v <= u / 2, high, pick(u <= v / 2, low, corner));
}

// Rows are unfiltered fastest in multiples of this.
inline constexpr int kUnfilterGroup = 16;

// Rows as PNG stores them: each a valid filter byte, then `row_bytes` bytes.
struct FilteredRows {
  uint8_t* data;
  const uint8_t* above;  // The finished bytes of the row before the first; zeros at the top of an image.
  size_t row_bytes;
  int count;
  int texel_bytes;  // 1, 2, 3, 4, 6 or 8.
};

// Bytes of a row, from one texel's start to another's.
struct ByteRange {
  size_t begin;
  size_t end;
};

// Works in place. What lies left of `columns` must be finished; what lies right of them is not touched.
void Unfilter(Simd simd, const FilteredRows& rows, ByteRange columns);

}  // namespace lintex::kernels
