// File names that stand for several files, as "Filename Substitutions" in MaterialX's specification has them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lintex {

// These are in lower case, and match in any.
inline constexpr std::string_view kUdim = "<udim>";      // 1001 + u + 10 v
inline constexpr std::string_view kUvTile = "<uvtile>";  // "u1_v1" for the first tile.

inline constexpr int kTilesInRow = 10;  // Of UDIM.

// Whether a reference has one of those two.
bool NamesTiles(std::string_view reference);

// The name of a file that may be one tile of a set.
struct TileName {
  std::string_view before;
  std::string_view after;
  std::string_view placeholder;  // kUdim or kUvTile.
  int u = 0;                     // From 0, as v is.
  int v = 0;

  // The reference that would name its whole set.
  std::string Pattern() const { return std::string(before).append(placeholder).append(after); }
};
std::optional<TileName> ParseTileName(std::string_view file_name);

class NamePattern {
 public:
  // With `has_variables`, the name may also have {frame}, {04frame} and the like, and variables of the
  // application or the geometry in {} or <>. Their values are not known, so they match any text.
  NamePattern(std::string_view name, bool has_variables);

  bool IsPlain() const { return parts_.size() == 1; }
  bool HasUnknownVariable() const;
  // The text before the first placeholder.
  std::string_view Start() const { return parts_.front().text; }
  // In any letter case.
  bool Matches(std::string_view file_name) const;

 private:
  enum class Gap { kNothing, kUdimNumber, kUvPair, kFrame, kAnyText };
  struct Part {
    Gap gap;  // It comes before the text.
    size_t least_digits;
    std::string text;
  };
  static bool Fills(const Part& part, std::string_view value);

  std::vector<Part> parts_;
};

}  // namespace lintex
