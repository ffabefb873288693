#include "plan/rules.h"

#include <algorithm>
#include <utility>

#include "base/once_map.h"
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
};

// Where links hide that `file` is below `folder`, their real paths show it.
std::string RelativePath(const fs::path& file, const fs::path& folder) {
  std::string written = ToUtf8(file.lexically_relative(folder));
  if (!written.starts_with("../")) return written;
  const fs::path real = os::RealPath(file.parent_path()).lexically_relative(os::RealPath(folder));
  return real.empty() ? written : ToUtf8((real / file.filename()).lexically_normal());
}

void ApplySettings(const Rule& rule, const fs::path& file, AppliedRules& applied) {
  for (const Setting& setting : rule.settings) {
    SetOption(applied.options, *setting.option, setting.value, file.parent_path());
    if (setting.option->name != "role") continue;
    applied.role_origin =
        applied.options.role ? fmt::format("{}:{}", ToUtf8(file.filename()), setting.line) : "";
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

RuleBook::RuleBook(const fs::path& file) : state_(std::make_unique<State>()) {
  if (!file.empty()) state_->given = std::make_shared<const RulesFile>(ReadRules(file));
}

RuleBook::~RuleBook() = default;

AppliedRules RuleBook::For(const fs::path& input) const {
  const fs::path absolute = os::AbsolutePath(input);
  const std::shared_ptr<const RulesFile> file = state_->FileFor(absolute);
  if (!file) return {};
  AppliedRules applied{.file = file->path, .models = file->models};
  for (const size_t glob : file->globs.Matching(RelativePath(absolute, file->folder)))
    ApplySettings(file->rules[file->rule_of_glob[glob]], file->path, applied);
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
    const bool is_by_folder =
        slash != std::string::npos && any_matches(rule.folder_globs, relative.substr(0, slash));
    if (is_by_folder || any_matches(rule.globs, relative))
      matched.push_back({&rule, file->path, is_by_folder});
  }
  return matched;
}

void ApplySettings(const MatchedAssembly& assembly, AppliedRules& applied) {
  applied.file = assembly.file;
  ApplySettings(*assembly.rule, assembly.file, applied);
}

}  // namespace lintex
