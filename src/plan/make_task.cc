#include "plan/make_task.h"

#include <algorithm>

#include "base/words.h"
#include "engines/choice.h"
#include "image/container.h"
#include "options/option_table.h"
#include "pipeline/source/tiles.h"

namespace lintex {
namespace {

// For every role, and without what is ignored.
std::string DescribeAllOptions(const Task& task) {
  std::string text;
  for (const Word<Role>& role : WordsFor(Role())) {
    TextureOptions options = task.OptionsFor(role.value);
    options.ignore.clear();
    text += DescribeOptions(options) + '\n';
  }
  return text;
}

}  // namespace

Task MakeTask(const Input& input, AppliedRules rules, const TextureOptions& flags) {
  const fs::path name = input.source.Name();
  Task task;
  task.origin = input.source;
  task.inputs = {{InputSlot::kPicture, input.source}};
  task.options = std::move(rules.options);
  task.rules = std::move(rules.file);
  task.is_named = input.is_named;
  task.listed_models = std::move(rules.models);
  task.options_by_role = std::move(rules.options_by_role);
  for (TextureOptions* options : task.AllOptions()) Overlay(*options, flags);
  if (task.options.role) {
    task.options = TextureOptions(task.OptionsFor(task.options.role));
    task.options_by_role.clear();
  }
  task.formats_for_all_targets = std::move(rules.formats_for_all_targets);
  for (const auto& format : {flags.format, flags.color_format, flags.normal_format, flags.data_format})
    task.formats_for_all_targets.erase(format.value_or(Format::kAuto));
  task.is_excluded = input.is_excluded;
  if (input.is_excluded) task.options.skip = true;
  if (const std::optional<Role> role = task.options.role) {
    task.forced_role = {*role,
                        flags.role ? fmt::format("--role {}", Name(*role)) : "rule at " + rules.role_origin};
  }
  for (const auto& [slot, path] : kInputOptions) {
    if (!(task.options.*path)) continue;
    const fs::path paired = PairedPath(*(task.options.*path), name);
    for (TextureOptions* options : task.AllOptions()) options->*path = paired;
    task.inputs.push_back({slot, {paired}});
  }
  return task;
}

Task JoinTasks(std::vector<Task> parts, const JoinedPictures& joined) {
  Task whole = parts.front();
  whole.assembly = joined;
  for (Task& part : std::span(parts).subspan(1)) {
    whole.inputs.push_back(part.inputs.front());
    if (DescribeAllOptions(part) != DescribeAllOptions(whole) && whole.error.empty()) {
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
  std::vector<Tile> tiles;
  for (const TextureOptions* options : task.AllOptions()) {
    // Of any two lists, the longer holds the shorter.
    if (std::vector<Tile> further = FurtherTiles(*set, *options); further.size() > tiles.size())
      tiles = std::move(further);
  }
  for (const Tile& tile : tiles)
    task.inputs.push_back({InputSlot::kTile, {folder / PathFromUtf8(tile.file_name)}});
}

void NameOutput(Task& task, fs::path relative_path, const fs::path& folder) {
  if (!task.options.keep_extension.value_or(false)) relative_path.replace_extension();
  task.output.name = ToUtf8(relative_path).append(ExtensionOf(ContainerOf(task.options)));
  if (!folder.empty()) task.output.path = folder / PathFromUtf8(task.output.name);
}

}  // namespace lintex
