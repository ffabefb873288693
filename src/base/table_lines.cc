#include "base/table_lines.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"

namespace lintex {
namespace {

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
  if (std::abs(*value) > kMaxTableValue) FailHere("{} is too large for a table", Excerpt(word));
  return *value;
}

size_t LineReader::RowCount(std::string_view word, size_t most) const {
  const std::optional<int64_t> count = ParseInteger(word);
  if (!count || *count < 2 || *count > static_cast<int64_t>(most)) {
    FailHere("{} is not a number of rows from 2 to {}", Excerpt(word), most);
  }
  return static_cast<size_t>(*count);
}

std::vector<std::string_view> WordsOfLine(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = Trim(line)).empty()) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
  return words;
}

std::string Excerpt(std::string_view text) {
  constexpr size_t kLength = 40;
  return fmt::format("'{}{}'", Printable(text.substr(0, kLength)), text.size() > kLength ? "..." : "");
}

}  // namespace lintex
