// The text of a rules file, checked and compiled.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"
#include "options/glob.h"
#include "options/option_table.h"

namespace lintex {

// Kept as text, so that "auto" can undo an earlier rule.
struct Setting {
  const OptionSpec* option = nullptr;
  std::string value;
  int64_t line = 0;
};

struct Rule {
  std::vector<Glob> globs;
  std::vector<Setting> settings;
};

struct ParsedRules {
  std::vector<Rule> rules;
  std::vector<std::string> models;  // As written, with forward slashes.
};

// A `naming` at the top of the file becomes a first rule that matches everything.
// Throws UsageError, starting with "FILE_NAME:LINE: ".
ParsedRules ParseRules(ByteView bytes, std::string_view file_name);

// Any text as a string of a rules file, with its quotes.
std::string TomlString(std::string_view text);

}  // namespace lintex
