#include "plan/make_task.h"

#include <algorithm>

#include "base/words.h"
#include "image/container.h"
#include "options/option_table.h"
#include "pipeline/source/tiles.h"

namespace lintex {

Task MakeTask(const Input& input, AppliedRules rules, const TextureOptions& flags) {
  const fs::path name = input.source.Name();
  Task task;
  task.origin = input.source;
  task.inputs = {{InputSlot::kPicture, input.source}};
  task.options = std::move(rules.options);
  task.rules = std::move(rules.file);
  task.is_named = input.is_named;
  task.listed_models = std::move(rules.models);
  Overlay(task.options, flags);
  task.is_excluded = input.is_excluded;
  if (input.is_excluded) task.options.skip = true;
  if (const std::optional<Role> role = task.options.role) {
    task.forced_role = {*role,
                        flags.role ? fmt::format("--role {}", Name(*role)) : "rule at " + rules.role_origin};
  }
  for (const auto& [slot, path] : kInputOptions) {
    std::optional<fs::path>& option = task.options.*path;
    if (!option) continue;
    option = PairedPath(*option, name);
    task.inputs.push_back({slot, {*option}});
  }
  return task;
}

Task JoinTasks(std::vector<Task> parts, const JoinedPictures& joined) {
  Task whole = parts.front();
  whole.assembly = joined;
  for (Task& part : std::span(parts).subspan(1)) {
    whole.inputs.push_back(part.inputs.front());
    part.options.ignore = whole.options.ignore;
    if (DescribeOptions(part.options) != DescribeOptions(whole.options) && whole.error.empty()) {
      whole.error =
          fmt::format("the rules give {} other options, and the inputs of one texture must share theirs",
                      ToUtf8(part.MainSource().Name()));
    }
  }
  return whole;
}

Task MakePackTask(const Input& input, const std::vector<PackPart>& parts, AppliedRules rules,
                  const TextureOptions& flags) {
  Task task = MakeTask(input, std::move(rules), flags);
  std::vector<fs::path> files;
  for (const PackPart& part : parts) {
    if (part.file.empty() || std::count(files.begin(), files.end(), part.file) > 0) continue;
    files.insert(part.file == input.source.path ? files.begin() : files.end(), part.file);
  }
  PackedChannels& pack = task.assembly.emplace<PackedChannels>();
  for (const auto& [file, channel, constant] : parts) {
    const auto position = static_cast<size_t>(std::find(files.begin(), files.end(), file) - files.begin());
    pack.channels.push_back(
        {file.empty() ? std::nullopt : std::optional(position), channel, static_cast<float>(constant)});
  }
  task.inputs.erase(task.inputs.begin());
  for (size_t i = files.size(); i-- > 0;)
    task.inputs.insert(task.inputs.begin(), {InputSlot::kPicture, {files[i]}});
  return task;
}

void AddFurtherTiles(const EvidenceFinder& finder, Task& task) {
  if (!std::holds_alternative<OnePicture>(task.assembly)) return;
  const std::optional<TileSet> set = finder.TilesOf(task.QueryFor(task.inputs.front().source));
  if (!set) return;
  const fs::path folder = task.inputs.front().source.path.parent_path();
  for (const Tile& tile : FurtherTiles(*set, task.options))
    task.inputs.push_back({InputSlot::kTile, {folder / PathFromUtf8(tile.file_name)}});
}

void NameOutput(Task& task, fs::path relative_path, const fs::path& folder) {
  if (!task.options.keep_extension.value_or(false)) relative_path.replace_extension();
  task.output.name =
      ToUtf8(relative_path).append(ExtensionOf(task.options.container.value_or(Container::kKtx2)));
  if (!folder.empty()) task.output.path = folder / PathFromUtf8(task.output.name);
}

}  // namespace lintex
