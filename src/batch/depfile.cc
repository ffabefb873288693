#include "batch/depfile.h"

#include <set>

namespace lintex {
namespace {

using FileSet = std::set<std::string>;

// Some characters have no escape that Make and Ninja both read. They become "?", which Make matches as a
// wildcard, while Ninja finds no such file and so always runs the command.
std::string Escape(std::string_view name, bool is_target) {
  std::string text = name.starts_with('~') ? "./" : "";
  for (const char c : name) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\\' || c == ';' || c == '|' || c == '=') {
      text += '?';
      continue;
    }
    if (c == ' ' || c == '#' || c == ':' || (c == '%' && is_target)) text += '\\';
    if (c == '$') text += '$';
    text += c;
  }
  return text;
}

std::string DepfileRule(const fs::path& target, const FileSet& inputs) {
  std::string text = Escape(ToUtf8(target), /*is_target=*/true) + ':';
  for (const std::string& input : inputs) text += " \\\n  " + Escape(input, /*is_target=*/false);
  return text + '\n';
}

FileSet InputsOf(const Task& task, const RoleFinder& finder, const FileReport& report, const fs::path& here) {
  FileSet names;
  // What lintex found by itself is spelled like the source: absolute, or from the current folder.
  const auto add_found = [&](const fs::path& found) {
    const fs::path absolute = (here / found).lexically_normal();
    names.insert(
        ToUtf8(task.MainSource().path.is_absolute() ? absolute : absolute.lexically_proximate(here)));
  };
  for (const auto& [slot, source] : task.inputs) {
    // Only some maps read the paired normal map, and for the others it need not exist.
    std::error_code ignored;
    if (slot == InputSlot::kNormals && (report.role == Role::kColor || !fs::exists(source.path, ignored)))
      continue;
    for (const fs::path& file : source.Files()) names.insert(ToUtf8(file));
    if (slot != InputSlot::kPicture) continue;
    for (const fs::path& material : finder.DependenciesOf(task.QueryFor(source)).materials)
      add_found(material);
  }
  if (!task.rules.empty()) add_found(task.rules);
  return names;
}

}  // namespace

std::string MakeDepfile(const Plan& plan, const RoleFinder& finder, const Report& report,
                        const DepfileOptions& options) {
  const fs::path here = fs::current_path();
  FileSet shared;
  if (!options.input_list.empty()) shared.insert(ToUtf8(options.input_list));
  FileSet all = shared;
  std::string text;
  for (size_t i = 0; i < plan.tasks.size(); ++i) {
    FileSet inputs = InputsOf(plan.tasks[i], finder, report.files[i], here);
    inputs.insert(shared.begin(), shared.end());
    if (options.target.empty()) text += DepfileRule(plan.tasks[i].output, inputs);
    all.merge(inputs);
  }
  if (!options.target.empty()) {
    // The sizes of other shards' sources decide what this one gets.
    for (const Task& task : plan.elsewhere) all.insert(ToUtf8(task.MainSource().path));
    for (const fs::path& path : plan.searched) all.insert(ToUtf8(path));
    text = DepfileRule(options.target, all);
  }
  // An empty rule for each input keeps Make from stopping when it is deleted. Ninja tells these from outputs
  // by their spelling, so "%" stays bare. That makes a pattern rule, which counts only with a recipe: a lone
  // tab.
  for (const std::string& input : all)
    text += Escape(input, /*is_target=*/false) + (input.find('%') == std::string::npos ? ":\n" : ":\n\t\n");
  return text;
}

}  // namespace lintex
