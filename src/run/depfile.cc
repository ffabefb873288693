#include "run/depfile.h"

#include <set>

#include "os/paths.h"
#include "os/status.h"

namespace lintex {
namespace {

using FileSet = std::set<std::string>;

// Some characters have no escape that Make and Ninja both read. They become "?", which Make matches as a
// wildcard, while Ninja finds no such file and so always runs the command.
std::string EscapeCharacters(std::string_view name, std::string_view also_escaped) {
  const std::string drive = ToUtf8(PathFromUtf8(name).root_name());  // Its colon needs no escape.
  std::string text = name.starts_with('~') ? "./" : drive;
  for (const char c : name.substr(drive.size())) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\\' || c == ';' || c == '|' || c == '=') {
      text += '?';
      continue;
    }
    if (c == ' ' || c == '#' || c == ':' || also_escaped.find(c) != std::string_view::npos) text += '\\';
    if (c == '$') text += '$';
    text += c;
  }
  return text;
}

class DepfileWriter {
 public:
  explicit DepfileWriter(const DepfileOptions& options) : options_(options) {}

  Depfile Write(const JobPlan& whole, const InputReads& reads) && {
    FileSet all;
    for (const TargetPlan& target : whole.targets) {
      all.merge(AddOutputs(target.plan, reads));
      if (!options_.target.empty()) AddInputsOfWholeJob(target.plan, all);
    }
    if (!options_.target.empty()) AddRule(options_.target, all);
    // An empty rule for each input keeps Make from stopping when it is deleted. Ninja tells these from
    // outputs by their spelling, so "%" stays bare. That makes a pattern rule, which counts only with a
    // recipe: a lone tab.
    for (const std::string& input : all)
      text_ +=
          Escape(input, /*is_target=*/false) + (input.find('%') == std::string::npos ? ":\n" : ":\n\t\n");
    return {std::move(text_), {unfit_.begin(), unfit_.end()}};
  }

 private:
  // Returns the inputs of them all.
  FileSet AddOutputs(const Plan& plan, const InputReads& reads) {
    FileSet all;
    for (const Node* node : plan.Nodes()) {
      if (node->StaysInMemory()) continue;
      FileSet inputs;
      for (const Node* each : WithAwaited(*node)) inputs.merge(InputsOf(*each, plan, reads.at(each)));
      if (!options_.input_list.empty()) inputs.insert(ToUtf8(options_.input_list));
      if (options_.target.empty()) AddRules(*node, inputs);
      all.merge(inputs);
    }
    return all;
  }

  // What lintex found by itself is spelled like the source: absolute, or from the current folder.
  std::string SpellLike(const Source& source, const fs::path& found) const {
    const fs::path absolute = os::AbsolutePath(found);
    return ToUtf8(source.path.is_absolute() ? absolute : absolute.lexically_proximate(here_));
  }

  FileSet InputsOf(const Node& node, const Plan& plan,
                   std::span<const std::optional<WideDigest>> reads) const {
    FileSet names;
    for (size_t i = 0; i < node.inputs.size(); ++i) {
      if (i > 0 && !reads[i]) continue;
      for (const fs::path& file : node.inputs[i].source.Files()) names.insert(ToUtf8(file));
    }
    for (const fs::path& file : FilesBehindSettings(node, plan))
      names.insert(SpellLike(node.MainSource(), file));
    return names;
  }

  void AddInputsOfWholeJob(const Plan& plan, FileSet& names) const {
    const auto add = [&](std::string name) {
      if (name.ends_with(')') && os::IsFolder(PathFromUtf8(name))) name += "/.";
      names.insert(std::move(name));
    };
    if (!options_.input_list.empty()) add(ToUtf8(options_.input_list));
    // The sizes of other shards' sources decide what this one gets.
    for (const Node* node : plan.Nodes()) {
      if (node->is_elsewhere) add(ToUtf8(node->MainSource().path));
    }
    for (const fs::path& path : plan.searched) add(ToUtf8(path));
    if (plan.tasks.empty()) return;
    const Source& source = plan.tasks.front().MainSource();
    std::vector<fs::path> around = plan.finder->Consulted();
    around.insert(around.end(), plan.scope.folders_of_named.begin(), plan.scope.folders_of_named.end());
    // Ninja writes its log after the command, so the target's own folder would look changed.
    if (!options_.is_for_make) std::erase(around, os::RealPath(options_.target.parent_path()));
    for (const fs::path& path : around) add(SpellLike(source, path));
  }

  std::string Escape(const std::string& name, bool is_target) {
    // To Make, "a(b)" is a member of an archive.
    if (name.ends_with(')') && name.find('(') != std::string::npos) unfit_.insert(name);
    // Make takes "t[1].png" for a pattern, and only where that matches nothing for a name. Ninja does not
    // know the escape, and always runs the command. So it is used only where it is needed, or Make is the
    // reader.
    const bool escapes_brackets = name.find('[') != std::string::npos &&
                                  (options_.is_for_make || os::GlobMatchesAny(EscapeCharacters(name, "")));
    return EscapeCharacters(name, std::string(is_target ? "%" : "") + (escapes_brackets ? "[" : ""));
  }

  void AddRules(const Node& node, const FileSet& inputs) {
    AddRule(node.output.path, inputs);
    // Which files a model brings depends on what it holds, so a build file names the model alone. Ninja
    // refuses a rule for an output that it was not told of.
    if (node.kind == OutputKind::kModel) return;
    for (const Output& file : node.side_files) AddRule(file.path, inputs);
  }

  void AddRule(const fs::path& target, const FileSet& inputs) {
    text_ += Escape(ToUtf8(target), /*is_target=*/true) + ':';
    for (const std::string& input : inputs) text_ += " \\\n  " + Escape(input, /*is_target=*/false);
    text_ += '\n';
  }

  const DepfileOptions& options_;
  fs::path here_ = fs::current_path();
  std::string text_;
  FileSet unfit_;
};

}  // namespace

Depfile MakeDepfile(const JobPlan& whole, const InputReads& reads, const DepfileOptions& options) {
  return DepfileWriter(options).Write(whole, reads);
}

}  // namespace lintex
