// Reading a table of numbers that is written as lines of text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace lintex {

inline constexpr size_t kMaxTableRows = 300000;  // Of a curve: as many as OpenColorIO takes in a .cube.
// Readers refuse larger numbers, so that no later arithmetic can overflow.
inline constexpr double kMaxTableValue = 1e9;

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
  size_t RowCount(std::string_view word, size_t most = kMaxTableRows) const;

 private:
  std::string_view rest_;
  std::string_view line_;
  size_t number_ = 0;
};

// Splits at runs of white space. Never empty for the text of a LineReader.
std::vector<std::string_view> WordsOfLine(std::string_view line);
// The start of `text`, in quotes, for a message.
std::string Excerpt(std::string_view text);

}  // namespace lintex
