// The forms of the two endpoint modes for HDR color. Each trades the precision of its fields for their reach,
// by giving them the spare bits of its values in another way.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace lintex::blocks::astc {

// A bit of one of the values, or of one of the fields.
struct BitPlace {
  int word;
  int bit;
};

// A form has a letter for a field and a hex digit for its bit, for each spare bit. In kHdrRgbScale, the
// fields a to d are red, green, blue and the scale.
inline constexpr BitPlace kScaleSpares[] = {{1, 6}, {1, 5}, {2, 6}, {2, 5}, {3, 7}, {3, 6}, {3, 5}};
inline constexpr std::string_view kScaleForms[] = {"a9 a8 a7 aA a6 d6 d5", "a8 b5 a7 c5 a6 aA a9",
                                                   "a9 a8 a7 a6 d7 d6 d5", "a8 b5 a7 c5 a6 d6 d5",
                                                   "b6 b5 c6 c5 a6 a7 d5", "b6 b5 c6 c5 a6 d6 d5"};
constexpr int ShiftOfScaleForm(int form) { return std::max(form, 1); }

// In kHdrRgb, they are the specification's a, b0, b1 and c. Its d0 and d1, which are signed, keep the bits
// that are marked with dashes.
inline constexpr BitPlace kRgbSpares[] = {{2, 6}, {3, 6}, {4, 6}, {5, 6}, {4, 5}, {5, 5}};
inline constexpr std::string_view kRgbForms[] = {
    "b6 c6 -- -- -- --", "b6 c6 b7 c7 -- --", "a9 d6 -- -- -- --", "b6 c6 a9 d6 -- --",
    "b6 c6 b7 c7 a9 aA", "a9 aA d7 d6 -- --", "b6 c6 aB d6 a9 aA", "a9 aA aB d6 -- --"};
constexpr int ShiftOfRgbForm(int form) { return 3 - form / 2; }
constexpr int SignedBitsOfRgbForm(int form) { return form % 2 == 1 ? 6 : form < 4 ? 7 : 5; }

constexpr std::optional<BitPlace> UseOfSpareBit(std::string_view form, size_t spare) {
  const char field = form[3 * spare], bit = form[3 * spare + 1];
  if (field == '-') return std::nullopt;
  return BitPlace{field - 'a', bit >= 'A' ? bit - 'A' + 10 : bit - '0'};
}

}  // namespace lintex::blocks::astc
