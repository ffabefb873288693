// How switches are spelled.
#pragma once

#include "base/words.h"

namespace lintex {

// Throws UsageError unless the text is "true" or "false".
inline bool ParseSwitch(std::string_view text) {
  static constexpr std::string_view kWords[] = {"false", "true"};
  return FindWord(text, kWords) == 1;
}

// The name of the flag that would undo a switch: "no-zstd" for "zstd", and "materials" for "no-materials".
inline std::string NegationOf(std::string_view name) {
  return name.starts_with("no-") ? std::string(name.substr(3)) : fmt::format("no-{}", name);
}

}  // namespace lintex
