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

// A `naming` at the top of the file becomes a first rule that matches everything.
// Throws UsageError, starting with "FILE_NAME:LINE: ".
std::vector<Rule> ParseRules(ByteView bytes, std::string_view file_name);

}  // namespace lintex
