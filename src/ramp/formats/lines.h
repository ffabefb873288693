// What the text formats share: inputs, rows and the spelling of numbers.
#pragma once

#include <optional>
#include <string>

#include "base/table_lines.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

std::string_view Unquote(std::string_view word);

// Inputs that are even but for the rounding of their digits become exactly even.
std::vector<double> SnapInputs(std::vector<double> inputs);
// Whether increasing inputs reach from 0 to 1, but for rounding.
bool CoversUnit(std::span<const double> inputs);
Ramp FromRows(const std::vector<double>& inputs, std::span<const Rgb> rows);

// NAME_ramp. Whatever `name` holds, that is an identifier in C, and neither a keyword nor a reserved name.
std::string RampIdentifier(std::string_view name);

// The shortest text that reads back the same and cannot be taken for an integer.
template <typename Float>
std::string Decimal(Float value) {
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}
// An integer code if there are `bits`, else a decimal.
std::string CodeOrDecimal(double value, std::optional<int> bits);
// The three outputs of one entry, with nine decimals.
std::string FixedRow(const Ramp& ramp, size_t index);

}  // namespace lintex::ramp
