#include "store/unwanted.h"

#include "os/paths.h"
#include "os/status.h"
#include "plan/keys.h"

namespace lintex {
namespace {

// Whether a search of `folder`, which is at `path`, would have given `source` this output.
bool WouldHaveMade(const InputScope::Folder& folder, const fs::path& path, const fs::path& source,
                   const Record& record) {
  if (!os::IsWithin(source, path)) return false;
  fs::path below = folder.output_prefix / source.lexically_relative(path);
  const fs::path output_folder = PathFromUtf8(record.output_name).parent_path();
  // A pack has a name of its own, a cube lies beside the folder of its faces, and a model's images are in a
  // folder.
  return output_folder == below.parent_path() ||
         (record.kind == OutputKind::kByRule && output_folder == below.parent_path().parent_path()) ||
         (!record.embedded.empty() && output_folder.parent_path() == below.parent_path());
}

// Without the container's extension, nor the source's where --keep-extension has left that.
std::string WithoutExtensions(std::string_view output_name, const fs::path& source) {
  const std::string_view stem = StemOf(output_name);
  return std::string(ExtensionOf(stem) == LowerExtension(source) ? StemOf(stem) : stem);
}

}  // namespace

bool IsGone(const fs::path& path) { return os::Status(path).type() == fs::file_type::not_found; }

UnwantedOutputs::UnwantedOutputs(const Job& job, const Plan& plan, const NodeReports& reports,
                                 const State& state)
    : job_(job), plan_(plan), reports_(reports), state_(state), flags_(DigestOfFlags(job)) {
  for (const Model& model : plan.models) models_[folders_.RealFile(model.path)] = &model;
  for (const Node* node : plan.Nodes()) {
    if (node->is_transient) continue;
    planned_[node->output.name] = node;
    for (const Output& file : node->side_files) planned_[file.name] = node;
  }
}

const Node* UnwantedOutputs::NodeOf(const std::string& output_name) const {
  const auto found = planned_.find(output_name);
  return found == planned_.end() ? nullptr : found->second;
}

std::optional<Unwanted> UnwantedOutputs::Judge(const Record& record) {
  if (planned_.contains(record.output_name)) return std::nullopt;
  if (HasLostItsSource(record)) return Unwanted::kSourceIsGone;
  if (record.kind == OutputKind::kSideFile && HasLeftItsModel(record)) return Unwanted::kLeftItsModel;
  return IsNoLongerMade(Leading(record)) ? std::optional(Unwanted::kNoLongerMade) : std::nullopt;
}

const Record& UnwantedOutputs::Leading(const Record& record) const {
  const Record* main = record.kind == OutputKind::kSideFile ? state_.Find(record.main_output) : nullptr;
  return main != nullptr && main->kind == OutputKind::kByRule ? *main : record;
}

bool UnwantedOutputs::HasLostItsSource(const Record& record) {
  const fs::path source = state_.SourceOf(record);
  if (IsGone(source)) return true;
  const auto model = models_.find(folders_.RealFile(source));
  if (model == models_.end()) return false;
  const std::vector<EmbeddedImage>& images = model->second->embedded;
  const std::string& name = record.embedded;
  if (name.empty()) return false;  // It is the model itself, written anew, or a file of that.
  // A model with a warning may have lost its buffer for the moment, rather than the image.
  return model->second->findings.empty() &&
         std::none_of(images.begin(), images.end(),
                      [&](const EmbeddedImage& image) { return image.name == name; });
}

bool UnwantedOutputs::HasLeftItsModel(const Record& record) const {
  // Another shard may be writing the model this very moment.
  if (const Node* node = NodeOf(record.main_output); node != nullptr && node->is_elsewhere) return false;
  const Record* main = state_.Find(record.main_output);
  return main != nullptr && std::ranges::count(main->side_files, record.output_name) == 0;
}

// Jobs with different containers may share a folder, unless it is a target's.
bool UnwantedOutputs::HasChosenItsContainer(const Record& record) const {
  return record.flags == flags_ || (!plan_.target.empty() && !job_.options.container && !job_.options.engine);
}

const UnwantedOutputs::Sources& UnwantedOutputs::sources() {
  if (sources_) return *sources_;
  Sources& found = sources_.emplace();
  const auto note = [&](const Source& source, const std::string& output_name) {
    return found.output_folders
        .emplace(folders_.RealFile(source.path), PathFromUtf8(output_name).parent_path())
        ->first;
  };
  for (const UnmadeTexture& texture : plan_.unmade)
    found.unmade[{note(texture.source, texture.output_name), texture.output_name}] = &texture;
  for (const Task& task : plan_.tasks) {
    const fs::path source = note(task.origin, task.output.name);
    // A source that cannot be read may be planned in another container, and its last output must stay.
    if (!task.StaysInMemory() && reports_.at(&task).status != Status::kFailed)
      found.made.emplace(source, WithoutExtensions(task.output.name, task.origin.Name()));
    if (task.kind == OutputKind::kByRule)
      found.made_by_rules.insert(WithoutExtensions(task.output.name, task.origin.path));
  }
  return found;
}

bool UnwantedOutputs::IsNoLongerMade(const Record& record) {
  // It does not ask what else the rules make of its inputs.
  if (job_.envmap) return false;
  // A job with other --rules may share the folder, and still want it.
  if (record.rules != (job_.rules.empty() ? "" : state_.ToRecorded(job_.rules))) return false;
  const fs::path source = folders_.RealFile(state_.SourceOf(record));
  const fs::path image = record.embedded.empty() ? source : PathFromUtf8(record.embedded);
  if (record.kind != OutputKind::kModel && HasChosenItsContainer(record) &&
      sources().made.contains({source, WithoutExtensions(record.output_name, image)}))
    return true;
  if (record.kind == OutputKind::kTexture) {
    // A job that names the file may override the rule for it, and share the folder.
    const auto unmade = sources().unmade.find({source, record.output_name});
    return unmade != sources().unmade.end() && (unmade->second->is_named || record.named_in.empty());
  }
  if (record.kind != OutputKind::kByRule ||
      sources().made_by_rules.contains(WithoutExtensions(record.output_name, source)))
    return false;
  // A pack lies beside the output of its source, and a cube beside the folder of its faces.
  const fs::path folder = PathFromUtf8(record.output_name).parent_path();
  const auto [first, last] = sources().output_folders.equal_range(source);
  return std::any_of(first, last, [&](const auto& entry) {
    return entry.second == folder || entry.second.parent_path() == folder;
  });
}

const InputScope::Folder* UnwantedOutputs::InputFolderOf(const Record& record) const {
  const fs::path source = state_.SourceOf(record);
  const fs::path real_source = os::RealPath(source);
  for (const InputScope::Folder& folder : plan_.scope.folders) {
    if (WouldHaveMade(folder, folder.path, source, Leading(record)) ||
        WouldHaveMade(folder, os::RealPath(folder.path), real_source, Leading(record))) {
      return &folder;
    }
  }
  return nullptr;
}

// A job that names its files, by a shell's glob or a list, no longer names one that is gone. That was its
// own if it lay beside those that are still named, or if they lie in the same tree as they did then.
bool UnwantedOutputs::WasNamedByThisJob(const Record& record) const {
  const InputScope& scope = plan_.scope;
  if (record.named_in.empty()) return false;
  // An empty list tells nothing of where its files were.
  if (job_.inputs.empty())
    return job_.root.empty() || os::IsWithin(state_.SourceOf(record), os::AbsolutePath(job_.root));
  return scope.folders_of_named.contains(state_.SourceOf(record).parent_path()) ||
         state_.FromRecorded(record.named_in) == scope.named_in;
}

}  // namespace lintex
