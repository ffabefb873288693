#include "plan/model_task.h"

#include "base/spelling.h"
#include "evidence/readers.h"
#include "evidence/reference.h"
#include "findings/codes.h"
#include "gltf/rewrite.h"
#include "os/paths.h"
#include "plan/plan.h"

namespace lintex {
namespace {

// Why no one KTX2 file can serve these slots, or "". Its curve goes to the GPU with it.
std::string_view ObjectionTo(std::span<const ImageUse> uses) {
  const auto has = [&](SlotKind kind) { return std::ranges::count(uses, kind, &ImageUse::kind) > 0; };
  if (uses.empty()) return "it is in no slot that lintex knows";
  return has(SlotKind::kColor) && (has(SlotKind::kNormal) || has(SlotKind::kData))
             ? "it is used both as color and as data"
             : "";
}

class ModelPlanner {
 public:
  explicit ModelPlanner(const Plan& plan) : plan_(plan) {
    for (size_t at = 0; at < plan.tasks.size(); ++at) {
      const Task& task = plan.tasks[at];
      if (std::holds_alternative<OnePicture>(task.assembly)) tasks_.try_emplace(KeyOf(task.MainSource()), at);
    }
    for (const InputScope::Folder& folder : plan.scope.folders)
      real_folders_.push_back(os::RealPath(folder.path));
  }

  void Fill(const Model& model, ModelTask& task) {
    const Buffer text =
        ReadMaterialText(model.path, *FindMaterialReader(MaterialKind::kModel, MaterialName(model.path)));
    const gltf::Survey survey = gltf::SurveyModel(text.view());
    for (const std::string& uri : survey.buffer_uris) AddFile(uri, task);
    if (std::ranges::count(survey.image_uris, "") != std::ssize(model.embedded))
      Fail("one of its images has neither a URI nor a valid buffer view");
    std::map<fs::path, std::span<const ImageUse>> uses_of_file;
    for (const ReferencedImage& image : model.referenced)
      uses_of_file[folders_.RealFile(image.path)] = image.uses;
    auto embedded = model.embedded.begin();
    for (size_t at = 0; at < survey.image_uris.size(); ++at) {
      const std::string& uri = survey.image_uris[at];
      const Source source = uri.empty() ? Source{model.path, &*embedded++} : Source{AddFile(uri, task)};
      if (!survey.convertible.contains(at) || source.path.empty()) continue;
      const Key key = KeyOf(source);
      const std::string_view objection =
          !tasks_.contains(key)
              ? "the job leaves it out"
              : ObjectionTo(uri.empty() ? std::span(source.embedded->uses) : uses_of_file[key.first]);
      if (objection.empty()) {
        task.textures[at] = tasks_[key];
        continue;
      }
      task.findings.push_back(MakeNote(FindingCode::kPassedOver,
                                       fmt::format("{} stays as it is, since {}",
                                                   QuoteName(ToUtf8(source.Name().filename())), objection)));
    }
    for (const std::string& uri : survey.other_uris) {
      task.findings.push_back(
          MakeWarning(FindingCode::kPassedOver,
                      fmt::format("an extension names the file {}, which is not copied", QuoteName(uri)),
                      "put it beside the new model"));
    }
  }

 private:
  using Key = std::pair<fs::path, const EmbeddedImage*>;
  Key KeyOf(const Source& source) { return {folders_.RealFile(source.path), source.embedded}; }

  // Empty for a file that is not local.
  fs::path AddFile(const std::string& uri, ModelTask& task) {
    if (IsRemote(uri)) return {};
    const std::vector<fs::path> files = ResolveReference(task.path, uri, folders_);
    if (files.size() != 1) Fail("it refers to {}, which was not found", QuoteName(uri));
    // A model that was merely found in a folder does not widen the job to files outside it.
    if (!task.is_named && !IsInInputFolder(files[0]))
      Fail("it refers to {}, which is outside the input folders; name the model as an input", QuoteName(uri));
    return task.files[uri] = files[0];
  }

  bool IsInInputFolder(const fs::path& file) {
    const fs::path absolute = os::AbsolutePath(file), real = folders_.RealFile(file);
    return tasks_.contains({real, nullptr}) ||
           std::ranges::any_of(plan_.scope.folders,
                               [&](const auto& folder) { return os::IsWithin(absolute, folder.path); }) ||
           std::ranges::any_of(real_folders_,
                               [&](const fs::path& folder) { return os::IsWithin(real, folder); });
  }

  const Plan& plan_;
  FolderCache folders_;
  std::map<Key, size_t> tasks_;
  std::vector<fs::path> real_folders_;
};

void KeepOnlyTexturesOfModel(Plan& plan) {
  std::vector<Task> all = std::exchange(plan.tasks, {});
  std::map<size_t, size_t> moved;
  for (ModelTask& model : plan.model_tasks) {
    if (!model.error.empty()) model.textures.clear();
    for (auto& [image, at] : model.textures) {
      if (moved.try_emplace(at, plan.tasks.size()).second) plan.tasks.push_back(std::move(all[at]));
      at = moved[at];
    }
  }
}

}  // namespace

bool IsGltfFile(const fs::path& path) { return IsListed(LowerExtension(path), ".gltf .glb"); }

bool OutputIsModel(const Job& job) {
  std::error_code ignored;
  const bool is_model = job.inputs.size() == 1 && IsGltfFile(job.inputs[0]) && IsGltfFile(job.output) &&
                        !fs::is_directory(job.inputs[0], ignored) && !fs::is_directory(job.output, ignored);
  if (!is_model && !job.models) {
    if (job.keep_fallback) FailUsage("--keep-fallback needs --models, or a model as the output");
    return false;
  }
  if (job.cubemap || job.array || job.volume || !job.pack.empty())
    FailUsage("a model cannot be written with --cubemap, --array, --volume or a pack");
  if (job.shard)
    FailUsage(
        "a model needs all its textures, so it cannot be written by a shard; run once more, without --shard, "
        "after them");
  if (job.options.no_materials == true)
    FailUsage("a model's textures are converted by their slots, so it cannot be written with --no-materials");
  return is_model;
}

void PlanModels(const Job& job, const std::vector<Input>& inputs, Plan& plan) {
  ModelPlanner planner(plan);
  std::set<fs::path> planned;
  for (size_t at = 0; at < inputs.size(); ++at) {
    const Model& model = plan.models[at];
    if (!IsGltfFile(model.path)) continue;
    ModelTask task = {model.path, job.output, "", inputs[at].is_named};
    if (!plan.output_is_file) {
      task.output_name = ToUtf8(inputs[at].relative_path);
      if (!job.output.empty()) task.output = job.output / inputs[at].relative_path;
    }
    task.findings = model.findings;
    try {
      planner.Fill(model, task);
    } catch (const Error& error) {
      task.error = error.what();
    }
    for (const auto& entry : task.files) plan.searched.push_back(entry.second);
    planned.insert(model.path);
    plan.model_tasks.push_back(std::move(task));
  }
  std::erase_if(plan.others, [&](const FileReport& file) { return planned.contains(file.input); });
  if (plan.output_is_file) KeepOnlyTexturesOfModel(plan);
}

}  // namespace lintex
