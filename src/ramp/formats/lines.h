// What the text formats share: lines, numbers and rows.
#pragma once

#include <optional>
#include <string>

#include "base/error.h"
#include "ramp/ramp.h"

namespace lintex::ramp {

inline constexpr size_t kMaxRows = 300000;  // As many as OpenColorIO takes in a .cube.

// Steps through the lines that hold more than space and a comment, which runs from '#' to the line's end.
class LineReader {
 public:
  explicit LineReader(std::string_view text) : rest_(text) {}

  // False at the end of the text.
  bool Next();
  std::string_view text() const { return line_; }

  template <typename... Args>
  [[noreturn]] void FailHere(fmt::format_string<Args...> format, Args&&... args) const {
    Fail("line {}: {}", number_, fmt::format(format, std::forward<Args>(args)...));
  }
  // These throw with the line.
  double Number(std::string_view word) const;
  size_t RowCount(std::string_view word) const;

 private:
  std::string_view rest_;
  std::string_view line_;
  size_t number_ = 0;
};

// Splits at runs of white space. Never empty for the text of a LineReader.
std::vector<std::string_view> SplitWords(std::string_view line);
std::string_view Unquote(std::string_view word);
// The start of `text`, in quotes, for a message.
std::string Excerpt(std::string_view text);

// Inputs that are even but for the rounding of their digits become exactly even.
std::vector<double> SnapInputs(std::vector<double> inputs);
// Whether increasing inputs reach from 0 to 1, but for rounding.
bool CoversUnit(std::span<const double> inputs);
Ramp FromRows(const std::vector<double>& inputs, std::span<const Rgb> rows);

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
