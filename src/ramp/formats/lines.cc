#include "ramp/formats/lines.h"

#include <cmath>

#include "base/text.h"

namespace lintex::ramp {
namespace {

constexpr double kDigitRounding = 1e-5;

// What a spreadsheet saves for a failed formula must not hide its row as a comment.
std::string_view WithoutComment(std::string_view line) {
  const size_t start = std::min(line.find('#'), line.size());
  for (const std::string_view error : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
    if (line.substr(start).starts_with(error)) return line;
  }
  return line.substr(0, start);
}

}  // namespace

bool LineReader::Next() {
  while (!rest_.empty()) {
    const size_t end = std::min(rest_.find('\n'), rest_.size());
    line_ = Trim(WithoutComment(rest_.substr(0, end)));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
    if (!line_.empty()) return true;
  }
  return false;
}

double LineReader::Number(std::string_view word) const {
  const std::optional<double> value = ParseDouble(word);
  if (!value) FailHere("{} is not a number", Excerpt(word));
  if (std::abs(*value) > kMaxMagnitude) FailHere("{} is too large for a ramp", Excerpt(word));
  return *value;
}

size_t LineReader::RowCount(std::string_view word) const {
  const std::optional<int64_t> count = ParseInteger(word);
  if (!count || *count < 2 || *count > static_cast<int64_t>(kMaxRows)) {
    FailHere("{} is not a number of rows from 2 to {}", Excerpt(word), kMaxRows);
  }
  return static_cast<size_t>(*count);
}

std::vector<std::string_view> SplitWords(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = Trim(line)).empty()) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
  return words;
}

std::string_view Unquote(std::string_view word) {
  const bool quoted = word.size() >= 2 && word.front() == '"' && word.back() == '"';
  return quoted ? Trim(word.substr(1, word.size() - 2)) : word;
}

std::string Excerpt(std::string_view text) {
  constexpr size_t kLength = 40;
  return fmt::format("'{}{}'", Printable(text.substr(0, kLength)), text.size() > kLength ? "..." : "");
}

std::vector<double> SnapInputs(std::vector<double> inputs) {
  if (IsEven(inputs, kDigitRounding)) return EvenInputs(inputs.size(), inputs.front(), inputs.back());
  return inputs;
}

bool CoversUnit(std::span<const double> inputs) {
  return inputs.front() <= kDigitRounding && inputs.back() >= 1 - kDigitRounding;
}

Ramp FromRows(const std::vector<double>& inputs, std::span<const Rgb> rows) {
  Ramp ramp = Tabulate(rows.size(), [&](size_t c, size_t i) { return rows[i][c]; });
  for (Channel& channel : ramp.channels) channel.inputs = inputs;
  return ramp;
}

std::string CodeOrDecimal(double value, std::optional<int> bits) {
  return bits ? std::to_string(Quantize(value, *bits)) : Decimal(value);
}

std::string FixedRow(const Ramp& ramp, size_t index) {
  return fmt::format("{:.9f} {:.9f} {:.9f}", ramp.channels[0].outputs[index], ramp.channels[1].outputs[index],
                     ramp.channels[2].outputs[index]);
}

}  // namespace lintex::ramp
