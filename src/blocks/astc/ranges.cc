#include "blocks/astc/ranges.h"

#include <string_view>

namespace lintex::blocks::astc {
namespace {

// The specification's B and C. A letter is a bit of the code, with a as the lowest.
struct Scramble {
  int levels;
  std::string_view coarse;
  int digit_step;
};

constexpr Scramble kEndpointScrambles[] = {
    {6, "000000000", 204}, {10, "000000000", 113}, {12, "b000b0bb0", 93}, {20, "b0000bb00", 54},
    {24, "cb000cbcb", 44}, {40, "cb0000cbc", 26},  {48, "dcb000dcb", 22}, {80, "dcb0000dc", 13},
    {96, "edcb000ed", 11}, {160, "edcb0000e", 6},  {192, "fedcb000f", 5},
};
constexpr Scramble kWeightScrambles[] = {
    {6, "0000000", 50}, {10, "0000000", 28}, {12, "b000b0b", 23}, {20, "b0000b0", 13}, {24, "cb000cb", 11},
};

// To a value of `width` bits.
template <size_t kCount>
constexpr int Unquantize(Range range, int code, int width, const Scramble (&scrambles)[kCount]) {
  const RangeForm form = FormOf(range);
  for (const Scramble& scramble : scrambles) {
    if (scramble.levels != LevelsOf(range)) continue;
    int coarse = 0;
    for (const char letter : scramble.coarse)
      coarse = coarse << 1 | (letter == '0' ? 0 : code >> (letter - 'a') & 1);
    const int value = ((code >> form.bits) * scramble.digit_step + coarse) >> 2;
    return (code & 1) != 0 ? (1 << width) - 1 - value : value;
  }
  int repeated = 0, filled = 0;
  for (; filled < width; filled += form.bits) repeated = repeated << form.bits | code;
  return repeated >> (filled - width);
}

constexpr int EndpointOfCode(Range range, int code) { return Unquantize(range, code, 8, kEndpointScrambles); }

constexpr int WeightOfCode(Range range, int code) {
  if (FormOf(range).bits == 0) return code * kFullWeight / (LevelsOf(range) - 1);
  const int value = Unquantize(range, code, 6, kWeightScrambles);
  return value > 32 ? value + 1 : value;
}

constexpr Quantizer MakeQuantizer(Range range, int (*value_of)(Range, int)) {
  Quantizer quantizer{};
  std::array<bool, 256> exists{};
  for (int code = 0; code < LevelsOf(range); ++code) {
    const int value = value_of(range, code);
    quantizer.value_of_code[code] = static_cast<uint8_t>(value);
    quantizer.code_of_value[value] = static_cast<uint8_t>(code);
    exists[value] = true;
  }
  for (int low = 0, high = 1; high < 256; ++high) {
    if (!exists[high]) continue;
    for (int value = low + 1; value < high; ++value)
      quantizer.code_of_value[value] = quantizer.code_of_value[2 * value <= low + high ? low : high];
    low = high;
  }
  return quantizer;
}

template <size_t kCount>
constexpr std::array<Quantizer, kCount> MakeQuantizers(Range first, int (*value_of)(Range, int)) {
  std::array<Quantizer, kCount> quantizers{};
  for (auto range = static_cast<size_t>(first); range < kCount; ++range)
    quantizers[range] = MakeQuantizer(static_cast<Range>(range), value_of);
  return quantizers;
}

constexpr auto kEndpointQuantizers = MakeQuantizers<kRanges>(Range::k6, EndpointOfCode);
constexpr auto kWeightQuantizers = MakeQuantizers<kWeightRanges>(Range::k2, WeightOfCode);

}  // namespace

const Quantizer& EndpointQuantizer(Range range) { return kEndpointQuantizers[static_cast<size_t>(range)]; }
const Quantizer& WeightQuantizer(Range range) { return kWeightQuantizers[static_cast<size_t>(range)]; }

}  // namespace lintex::blocks::astc
