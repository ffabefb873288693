#include "plan/rules.h"

#include <algorithm>
#include <utility>

#include "base/once_map.h"
#include "base/words.h"
#include "image/format.h"
#include "options/glob_set.h"
#include "options/rules_parser.h"
#include "os/file.h"
#include "os/folders.h"
#include "os/paths.h"
#include "os/status.h"

namespace lintex {
namespace {

struct RulesFile {
  fs::path path;
  fs::path folder;  // Absolute.
  std::vector<Rule> rules;
  std::shared_ptr<const std::vector<fs::path>> models;
  GlobSet globs;  // Of all the rules, in their order.
  std::vector<size_t> rule_of_glob;
  std::vector<AssemblyRule> assemblies;
  std::vector<TargetRule> targets;
};

// Where links hide that `file` is below `folder`, their real paths show it.
std::string RelativePath(const fs::path& file, const fs::path& folder) {
  std::string written = ToUtf8(file.lexically_relative(folder));
  if (!written.starts_with("../")) return written;
  const fs::path real = os::RealPath(file.parent_path()).lexically_relative(os::RealPath(folder));
  return real.empty() ? written : ToUtf8((real / file.filename()).lexically_normal());
}

// For all roles, unless some are given.
void ApplySettings(std::span<const Setting> settings, std::span<const Role> roles, const fs::path& file,
                   AppliedRules& applied) {
  for (const Role role : roles) applied.options_by_role.try_emplace(role, applied.options);
  for (const Setting& setting : settings) {
    const auto set = [&](TextureOptions& options) {
      SetOption(options, *setting.option, setting.value, file.parent_path());
    };
    if (roles.empty()) set(applied.options);
    for (auto& [role, options] : applied.options_by_role) {
      if (roles.empty() || std::ranges::count(roles, role) > 0) set(options);
    }
    if (setting.option->name != "role") continue;
    applied.role_origin =
        applied.options.role ? fmt::format("{}:{}", ToUtf8(file.filename()), setting.line) : "";
  }
}

void ApplyRule(const Rule& rule, const fs::path& file, AppliedRules& applied) {
  ApplySettings(rule.settings, rule.roles, file, applied);
  for (const Setting& setting : rule.settings) {
    if (!setting.option->name.ends_with("format")) continue;
    if (const auto format = ParseWord<Format>(setting.value); rule.targets.empty()) {
      applied.formats_for_all_targets.insert(format);
    } else {
      applied.formats_for_all_targets.erase(format);
    }
  }
}

RulesFile ReadRules(const fs::path& path) {
  Buffer bytes;
  try {
    bytes = os::ReadFile(path, kMaxSmallFileBytes);
  } catch (const Error& error) {
    FailUsage("{}: {}", ToUtf8(path), error.what());
  }
  ParsedRules parsed = ParseRules(bytes.view(), ToUtf8(path));
  RulesFile file{path, os::AbsolutePath(path).parent_path(), std::move(parsed.rules)};
  file.assemblies = std::move(parsed.assemblies);
  file.targets = std::move(parsed.targets);
  std::vector<fs::path> models;
  for (const std::string& model : parsed.models)
    models.push_back(os::AbsolutePath(file.folder / PathFromUtf8(model)));
  if (!models.empty()) file.models = std::make_shared<const std::vector<fs::path>>(std::move(models));
  std::vector<Glob> globs;
  for (size_t i = 0; i < file.rules.size(); ++i) {
    for (Glob& glob : std::exchange(file.rules[i].globs, {})) globs.push_back(std::move(glob));
    file.rule_of_glob.resize(globs.size(), i);
  }
  file.globs = GlobSet(std::move(globs));
  return file;
}

}  // namespace

fs::path RulesFileIn(const fs::path& folder) {
  fs::path found = folder / kRulesFileName;
  if (os::Exists(found)) return found;
  found.clear();
  for (const std::string& name : ListFolder(folder).names) {
    if (name.size() != kRulesFileName.size() || ToLower(name) != kRulesFileName) continue;
    if (found.empty() || folder / name < found) found = folder / name;
  }
  return found;
}

struct RuleBook::State {
  std::shared_ptr<const RulesFile> Nearest(const fs::path& folder) {
    return by_folder.Get(ToUtf8(folder), [&] {
      const fs::path path = RulesFileIn(folder);
      if (path.empty()) return folder.has_relative_path() ? Nearest(folder.parent_path()) : nullptr;
      std::error_code error;
      return std::make_shared<const RulesFile>(ReadRules(path.lexically_proximate(fs::current_path(error))));
    });
  }

  std::shared_ptr<const RulesFile> FileFor(const fs::path& absolute) {
    return given ? given : Nearest(absolute.parent_path());
  }

  std::shared_ptr<const RulesFile> given;
  OnceMap<std::string, std::shared_ptr<const RulesFile>> by_folder;
};

RuleBook::RuleBook(const fs::path& file) : state_(std::make_shared<State>()) {
  if (!file.empty()) state_->given = std::make_shared<const RulesFile>(ReadRules(file));
}

RuleBook RuleBook::InTarget(std::string target) const {
  RuleBook book = *this;
  book.target_ = std::move(target);
  return book;
}

AppliedRules RuleBook::For(const fs::path& input) const {
  const fs::path absolute = os::AbsolutePath(input);
  const std::shared_ptr<const RulesFile> file = state_->FileFor(absolute);
  if (!file) return {};
  AppliedRules applied{.file = file->path, .models = file->models};
  if (const auto target = std::ranges::find(file->targets, target_, &TargetRule::name);
      target != file->targets.end())
    ApplySettings(target->settings, {}, file->path, applied);
  for (const size_t glob : file->globs.Matching(RelativePath(absolute, file->folder))) {
    const Rule& rule = file->rules[file->rule_of_glob[glob]];
    if (rule.CountsIn(target_)) ApplyRule(rule, file->path, applied);
  }
  return applied;
}

std::vector<MatchedAssembly> RuleBook::AssembliesFor(const fs::path& input) const {
  const fs::path absolute = os::AbsolutePath(input);
  const std::shared_ptr<const RulesFile> file = state_->FileFor(absolute);
  if (!file || file->assemblies.empty()) return {};
  const std::string relative = RelativePath(absolute, file->folder);
  const size_t slash = relative.rfind('/');
  const auto any_matches = [](const std::vector<Glob>& globs, std::string_view path) {
    return std::any_of(globs.begin(), globs.end(), [&](const Glob& glob) { return glob.Matches(path); });
  };
  std::vector<MatchedAssembly> matched;
  for (const AssemblyRule& rule : file->assemblies) {
    if (!rule.CountsIn(target_)) continue;
    const bool is_by_folder =
        slash != std::string::npos && any_matches(rule.folder_globs, relative.substr(0, slash));
    if (is_by_folder || any_matches(rule.globs, relative))
      matched.push_back({&rule, file->path, is_by_folder});
  }
  return matched;
}

DefinedTargets RuleBook::TargetsFor(const fs::path& input) const {
  const std::shared_ptr<const RulesFile> file = state_->FileFor(os::AbsolutePath(input));
  return file ? DefinedTargets{file->path, file->targets} : DefinedTargets();
}

void ApplySettings(const MatchedAssembly& assembly, AppliedRules& applied) {
  applied.file = assembly.file;
  ApplyRule(*assembly.rule, assembly.file, applied);
}

}  // namespace lintex
