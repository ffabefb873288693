#include "plan/own_outputs.h"

#include "os/folders.h"
#include "state/marks.h"
#include "state/state.h"

namespace lintex {

void DropOwnOutputs(const std::vector<Input>& inputs, const fs::path& output_folder,
                    const std::string& target, std::vector<Task>& tasks) {
  // Where it lies below this target's folder, or "".
  const std::string prefix = target.empty() ? "" : target + '/';
  const auto name_of = [&](const Input& input) {
    const std::string name = ToUtf8(input.found_in_output);
    return name.starts_with(prefix) ? name.substr(prefix.size()) : "";
  };
  const auto is_in_output = [&](const Input& input) { return !name_of(input).empty(); };
  if (std::none_of(inputs.begin(), inputs.end(), is_in_output)) return;
  const State state(output_folder);
  FolderCache folders;
  std::set<fs::path> sources;
  std::set<std::string> written;  // From another file.
  for (size_t i = 0; i < inputs.size(); ++i) {
    sources.insert(folders.RealFile(inputs[i].source.path));
    if (tasks[i].output.name != name_of(inputs[i])) written.insert(tasks[i].output.name);
  }
  const auto is_own = [&](const Input& input, const Task& task) {
    const fs::path& path = input.source.path;
    const std::string name = name_of(input);
    const Record* record = state.Find(name);
    if (record == nullptr)
      return written.contains(name) && IsCookedFile(path) && WasWrittenByLintex(path, nullptr);
    const fs::path source = state.SourceOf(*record);
    // Once its source is gone an output may be the only copy. It is then a source itself, unless this job
    // would only make the same kind of file from it.
    const bool is_same_kind = LowerExtension(path) == LowerExtension(task.output.path);
    return (sources.contains(folders.RealFile(source)) || (is_same_kind && !os::IdOf(source))) &&
           WasWrittenByLintex(path, record);
  };
  std::vector<Task> kept;
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!is_own(inputs[i], tasks[i])) kept.push_back(std::move(tasks[i]));
  }
  tasks = std::move(kept);
}

}  // namespace lintex
