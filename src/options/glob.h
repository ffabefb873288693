#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lintex {

// A pattern for relative paths. Letter case, the direction of slashes and percent-encoding do not matter.
//   *  ?         any run of characters, or any one, within a name
//   **           any run, across folders; "**/" is also no folder at all
//   [a-z] [!a]   one character of a set, or outside it
//   {a,b}        either pattern
// Matching takes time in proportion to the pattern's length times the path's.
class Glob {
 public:
  // Throws UsageError for a bracket or brace that is not closed.
  explicit Glob(std::string_view pattern);

  bool Matches(std::string_view path) const { return MatchesNormalized(Normalize(path)); }

  // For GlobSet, which normalizes a path once for all its globs.
  using AnyOf = std::vector<std::u32string>;
  // The code points of `text`, in the one spelling that is compared.
  static std::u32string Normalize(std::string_view text);
  bool MatchesNormalized(const std::u32string& path) const;
  // A path that matches is either literal(), or contains a text of each AnyOf in required().
  const std::vector<AnyOf>& required() const { return required_; }
  const std::u32string& literal() const { return literal_; }

 private:
  // A step of an automaton (Thompson, "Regular expression search algorithm", 1968).
  struct Step {
    enum class Kind { kInSet, kOutsideSet, kFork, kJump } kind;
    std::u32string ranges;  // Pairs of first and last.
    size_t target = 0;      // A fork goes both here and to the next step.
  };
  class Compiler;

  // Marks, and lists in `reached`, the steps that follow from `start` without reading a character.
  void Follow(size_t start, std::vector<bool>& marked, std::vector<size_t>& reached) const;

  std::vector<Step> steps_;
  std::vector<AnyOf> required_;
  std::u32string literal_;  // "tile[1].png" also matches the file of that very name.
};

// A glob that matches this text. A backslash or a control character, which no glob can name, becomes "?".
std::string EscapeGlob(std::string_view text);

}  // namespace lintex
