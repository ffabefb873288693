// The ranges of ASTC's integers, and the values that their codes stand for. All of blocks/astc follows the
// chapter on ASTC in the Khronos Data Format Specification.
#pragma once

#include <array>
#include <cstdint>

namespace lintex::blocks::astc {

// By the number of levels. Weights take k2 to k32, and endpoints k6 to k256.
enum class Range : uint8_t {
  k2,
  k3,
  k4,
  k5,
  k6,
  k8,
  k10,
  k12,
  k16,
  k20,
  k24,
  k32,
  k40,
  k48,
  k64,
  k80,
  k96,
  k128,
  k160,
  k192,
  k256,
};

inline constexpr int kWeightRanges = 12;
inline constexpr int kRanges = 21;
inline constexpr int kFullWeight = 64;

// A code is a digit, of base 3 (a trit) or 5 (a quint), above some bits. Base 1 is no digit.
struct RangeForm {
  int base;
  int bits;
};

inline constexpr std::array<RangeForm, kRanges> kRangeForms = {{
    {1, 1}, {3, 0}, {1, 2}, {5, 0}, {3, 1}, {1, 3}, {5, 1}, {3, 2}, {1, 4}, {5, 2}, {3, 3},
    {1, 5}, {5, 3}, {3, 4}, {1, 6}, {5, 4}, {3, 5}, {1, 7}, {5, 5}, {3, 6}, {1, 8},
}};

constexpr RangeForm FormOf(Range range) { return kRangeForms[static_cast<size_t>(range)]; }
constexpr int LevelsOf(Range range) { return FormOf(range).base << FormOf(range).bits; }

// Of a sequence of `count` codes. Five trits take 8 bits, and three quints 7.
constexpr int SequenceBits(Range range, int count) {
  const RangeForm form = FormOf(range);
  return count * form.bits + (form.base == 3   ? (8 * count + 4) / 5
                              : form.base == 5 ? (7 * count + 2) / 3
                                               : 0);
}

// Values are 0 to 255 for endpoints, and 0 to kFullWeight for weights. They do not rise with their codes.
struct Quantizer {
  std::array<uint8_t, 256> value_of_code;
  std::array<uint8_t, 256> code_of_value;  // Of the nearest value that there is; the lower of two.

  uint8_t Nearest(int value) const { return value_of_code[code_of_value[value]]; }
};

const Quantizer& EndpointQuantizer(Range range);
const Quantizer& WeightQuantizer(Range range);

}  // namespace lintex::blocks::astc
