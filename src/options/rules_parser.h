// The text of a rules file, checked and compiled.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"
#include "lintex/convert.h"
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
  std::vector<std::string> targets;  // If there are any, it counts only in these.
  std::vector<Role> roles;           // Likewise.

  bool CountsIn(std::string_view target) const {
    return targets.empty() || std::ranges::count(targets, target) > 0;
  }
};

// What --target takes for all the targets of the rules.
inline constexpr std::string_view kAllTargets = "all";

// A [target.NAME]. Its name is fit for a folder on every system.
struct TargetRule {
  std::string name;
  std::vector<Setting> settings;
  std::optional<uint64_t> budget;
};

// A [[pack]], a [[cube]] or an [[envmap]]: it makes one thing from several files, and gives it `settings`. An
// environment map is matched and named as a cube is.
struct AssemblyRule : Rule {
  enum class Kind { kPack, kCube, kEnvironment };

  Kind kind = Kind::kCube;
  std::vector<Glob> folder_globs;  // Of a cube: each folder that matches holds the faces of one.
  std::string
      output;  // The texture's name, without an extension and with placeholders; may be empty for a cube.
  std::vector<PackPart> pack;  // With placeholders; empty for a cube.
  int64_t line = 0;
};

// The word between its brackets.
Words<AssemblyRule::Kind> WordsFor(AssemblyRule::Kind);

struct ParsedRules {
  std::vector<Rule> rules;
  std::vector<std::string> models;  // As written, with forward slashes.
  std::vector<AssemblyRule> assemblies;
  std::vector<TargetRule> targets;
};

// A `naming` at the top of the file becomes a first rule that matches everything.
// Throws UsageError, starting with "FILE_NAME:LINE: ".
ParsedRules ParseRules(ByteView bytes, std::string_view file_name);

// Any text as a string of a rules file, with its quotes.
std::string TomlString(std::string_view text);

}  // namespace lintex
