// Rules files (lintex.toml): options for the files that match a glob.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lintex/options.h"

namespace lintex {

inline constexpr std::string_view kRulesFileName = "lintex.toml";

// The rules file of this very folder, in any letter case (lower case wins), or an empty path.
std::filesystem::path RulesFileIn(const std::filesystem::path& folder);

struct AppliedRules {
  TextureOptions options;      // Of the rules that match, later ones over earlier ones.
  std::filesystem::path file;  // The rules file that was consulted; empty if there is none.
  std::string role_origin;     // Such as "lintex.toml:4", where options.role is set.
  // The absolute paths that the rules file lists under `models`, or null.
  std::shared_ptr<const std::vector<std::filesystem::path>> models;
  // In place of `options`, for the roles that a matching rule names.
  std::map<Role, TextureOptions> options_by_role;
  std::set<Format> formats_for_all_targets;  // Those that only rules without `targets` name.
};

// In rules_parser.h.
struct AssemblyRule;
struct TargetRule;

// The targets of a rules file. They live as long as its RuleBook.
struct DefinedTargets {
  std::filesystem::path file;  // Empty if there is no rules file.
  std::span<const TargetRule> targets;
};

// A [[pack]], a [[cube]] or an [[envmap]] that takes an input. It lives as long as its RuleBook.
struct MatchedAssembly {
  const AssemblyRule* rule = nullptr;
  std::filesystem::path file;  // The rules file.
  bool is_by_folder = false;   // The input's folder matched, not the input.
};

// Reads each rules file once. May be called from several threads.
class RuleBook {
 public:
  // With an empty `file`, each input takes the nearest lintex.toml at or above it. Any other is read at once.
  explicit RuleBook(const std::filesystem::path& file = {});

  // The same files, as they count in that target: its own options, and then the rules. A file that does not
  // define it gives only its rules for all targets.
  RuleBook InTarget(std::string target) const;

  // `input` need not exist: for an embedded image, pass the model's path without its extension, then the
  // image's name. Like the constructor it throws UsageError, with the file, the line and the nearest valid
  // word.
  AppliedRules For(const std::filesystem::path& input) const;

  std::vector<MatchedAssembly> AssembliesFor(const std::filesystem::path& input) const;
  DefinedTargets TargetsFor(const std::filesystem::path& input) const;

 private:
  struct State;
  std::shared_ptr<State> state_;
  std::string target_;
};

// Lays the assembly's own settings over `applied`.
void ApplySettings(const MatchedAssembly& assembly, AppliedRules& applied);

}  // namespace lintex
