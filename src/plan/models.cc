#include "plan/models.h"

#include "base/spelling.h"
#include "base/words.h"
#include "engines/choice.h"
#include "evidence/readers.h"
#include "evidence/reference.h"
#include "findings/codes.h"
#include "gltf/images.h"
#include "gltf/rewrite.h"
#include "image/container.h"
#include "os/status.h"
#include "pipeline/recipe/storage.h"
#include "plan/engine_container.h"
#include "plan/model_node.h"

namespace lintex {
namespace {

using Reading = ModelNode::Reading;

gltf::Survey SurveyFile(const fs::path& model) {
  return gltf::SurveyModel(
      ReadMaterialText(model, *FindMaterialReader(MaterialKind::kModel, MaterialName(model))).view());
}

// How the slots read an image, or why no one new image can serve them.
std::variant<Reading, std::string_view> ReadingOf(std::span<const ImageUse> uses) {
  const auto has = [&](SlotKind kind) { return std::ranges::count(uses, kind, &ImageUse::kind) > 0; };
  if (uses.empty()) return "it is in no slot that lintex knows";
  const bool is_data = has(SlotKind::kNormal) || has(SlotKind::kData);
  if (!has(SlotKind::kColor)) return is_data ? Reading::kData : Reading::kAlphaOnly;
  if (is_data) return "it is used both as color and as data";
  return Reading::kColor;
}

void CheckOptionsForModel(const Task& task, Reading reading) {
  const TextureOptions& as_color = task.OptionsFor(Role::kColor);
  if (reading == Reading::kColor && as_color.primaries.value_or(Primaries::kBt709) != Primaries::kBt709)
    Fail("glTF does not allow color other than sRGB");
  if (reading == Reading::kColor && as_color.output_alpha == AlphaMode::kPremultiplied)
    Fail("glTF does not allow premultiplied alpha");
  const Container container = ContainerOf(task.options);
  if (const EngineInfo* engine = EngineOf(task.options);
      engine != nullptr && std::ranges::count(engine->in_models, container) == 0) {
    Fail("{} takes no {} images in a model; use --container {}", engine->name, Name(container),
         Name(engine->in_models.front()));
  }
  const gltf::ImageType* type = gltf::TypeOfExtension(ExtensionOf(container));
  if (type != nullptr && type->is_written) return;
  Fail("a model cannot hold its images as {}; use --container ktx2, webp or png, or --format same",
       Name(container));
}

// Gives each model a start for the names of its side files that no other output has.
class SideStems {
 public:
  void NoteOutput(const Output& output) {
    std::string_view stem = StemOf(output.name);
    const std::string_view number = stem.substr(StemOf(stem).size());
    if (number.size() > 1 && std::all_of(number.begin() + 1, number.end(), IsDigit))
      taken_.insert(NameKey(StemOf(stem)));
  }

  std::string Take(const Output& model) {
    const std::string own = ToUtf8((model.name.empty() ? model.path : PathFromUtf8(model.name)).stem());
    std::string stem = own;
    for (int count = 2; !taken_.insert(NameKey(model.Beside(stem).name)).second; ++count)
      stem = fmt::format("{}-{}", own, count);
    return stem;
  }

 private:
  std::set<std::string> taken_;
};

struct NeededTask {
  size_t position;  // In the plan.
  std::span<const ImageUse> uses;
};

class ModelPlanner {
 public:
  explicit ModelPlanner(const Plan& plan) : plan_(plan), input_folders_(plan.scope) {
    for (size_t at = 0; at < plan.tasks.size(); ++at) {
      const Task& task = plan.tasks[at];
      if (std::holds_alternative<OnePicture>(task.assembly)) tasks_.try_emplace(KeyOf(task.MainSource()), at);
    }
  }

  struct Needs {
    std::vector<NeededTask> tasks;
    bool has_buffers = false;
  };
  Needs Fill(const Model& model, ModelNode& node) {
    const gltf::Survey survey = SurveyFile(model.path);
    input_of_file_.clear();
    for (const std::string& uri : survey.buffer_uris) AddFile(uri, /*is_buffer=*/true, node);
    if (std::ranges::count(survey.image_uris, "") != std::ssize(model.embedded))
      Fail("one of its images has neither a URI nor a valid buffer view");
    for (const std::string& uri : survey.other_uris) {
      node.findings.push_back(
          MakeWarning(FindingCode::kPassedOver,
                      fmt::format("an extension names the file {}, which is not copied", QuoteName(uri)),
                      "put it beside the new model"));
    }
    if (survey.convertible.empty() && !survey.image_uris.empty()) {
      node.findings.push_back(MakeNote(FindingCode::kPassedOver,
                                       "its images stay as they are, since it has no texture that lintex "
                                       "converts; Basis Universal ones are left alone"));
    }
    return {AddImages(model, survey, node), survey.has_buffers};
  }

 private:
  using Key = std::pair<fs::path, const EmbeddedImage*>;
  Key KeyOf(const Source& source) { return {folders_.RealFile(source.path), source.embedded}; }

  std::vector<NeededTask> AddImages(const Model& model, const gltf::Survey& survey, ModelNode& node) {
    std::map<fs::path, std::span<const ImageUse>> uses_of_file;
    for (const ReferencedImage& image : model.referenced)
      uses_of_file[folders_.RealFile(image.path)] = image.uses;
    std::vector<NeededTask> awaited;
    std::map<Key, std::optional<ModelNode::NewImage>> settled;  // Many images may name one file.
    auto embedded = model.embedded.begin();
    for (size_t at = 0; at < survey.image_uris.size(); ++at) {
      const std::string& uri = survey.image_uris[at];
      const Source source =
          uri.empty() ? Source{model.path, &*embedded++} : Source{AddFile(uri, /*is_buffer=*/false, node)};
      if (!survey.convertible.contains(at) || source.path.empty()) continue;
      const Key key = KeyOf(source);
      const auto [entry, is_new] = settled.try_emplace(key);
      if (is_new) {
        entry->second = SettleImage(
            source, uri.empty() ? std::span(source.embedded->uses) : uses_of_file[key.first], awaited, node);
      }
      if (const auto& image = entry->second) node.images.emplace(at, *image);
    }
    return awaited;
  }

  // Empty for an image that stays as it is.
  std::optional<ModelNode::NewImage> SettleImage(const Source& source, std::span<const ImageUse> uses,
                                                 std::vector<NeededTask>& awaited, ModelNode& node) {
    const auto task = tasks_.find(KeyOf(source));
    const auto reading = task == tasks_.end() ? "the job leaves it out" : ReadingOf(uses);
    if (const auto* objection = std::get_if<std::string_view>(&reading)) {
      node.findings.push_back(MakeNote(FindingCode::kPassedOver,
                                       fmt::format("{} stays as it is, since {}",
                                                   QuoteName(ToUtf8(source.Name().filename())), *objection)));
      return std::nullopt;
    }
    CheckOptionsForModel(plan_.tasks[task->second], std::get<Reading>(reading));
    awaited.push_back({task->second, uses});
    return ModelNode::NewImage{awaited.size() - 1, std::get<Reading>(reading)};
  }

  // Empty for a file that is not local.
  fs::path AddFile(const std::string& uri, bool is_buffer, ModelNode& node) {
    if (IsRemote(uri)) return {};
    if (!node.input_of_uri.contains(uri)) {
      const fs::path file = Resolve(uri, is_buffer, node);
      const auto [entry, is_new] = input_of_file_.try_emplace(folders_.RealFile(file), node.inputs.size());
      if (is_new) node.inputs.push_back({.source = {SpelledLike(node.origin.path, file)}});
      node.input_of_uri[uri] = entry->second;
    }
    return node.inputs[node.input_of_uri[uri]].source.path;
  }

  fs::path Resolve(const std::string& uri, bool is_buffer, const ModelNode& node) {
    std::vector<fs::path> files;
    if (!is_buffer) {
      files = ResolveReference(node.origin.path, uri, folders_);
    } else if (const std::optional<fs::path> file = ResolveExactly(node.origin.path, uri, folders_)) {
      files = {*file};
    }
    if (files.size() != 1) Fail("it refers to {}, which was not found", QuoteName(uri));
    if (!node.is_named && !tasks_.contains(KeyOf({files[0]})) && !input_folders_.Hold(files[0], folders_))
      Fail("it refers to {}, which is outside the input folders; name the model as an input", QuoteName(uri));
    return files[0];
  }

  const Plan& plan_;
  InputFolders input_folders_;
  FolderCache folders_;
  std::map<Key, size_t> tasks_;
  std::map<fs::path, size_t> input_of_file_;  // Of the model at hand, by real path.
};

std::unique_ptr<ModelNode> StartNode(const Job& job, const Plan& plan, const Model& model,
                                     const Input& input) {
  auto node = std::make_unique<ModelNode>();
  node->origin = {model.path};
  node->inputs = {{.source = node->origin}};
  node->kind = OutputKind::kModel;
  node->output.path = job.output;
  if (!plan.output_is_file)
    node->output = {job.output.empty() ? job.output : job.output / input.relative_path,
                    ToUtf8(input.relative_path)};
  node->options = plan.OptionsFor(model.path, job);
  node->findings = model.findings;
  node->is_named = input.is_named;
  node->keeps_fallback = job.keep_fallback;
  return node;
}

// `awaited` has the tasks that each of the plan's other nodes waits for.
void Connect(const std::vector<std::vector<NeededTask>>& awaited, Plan& plan) {
  std::vector<Task> all = std::exchange(plan.tasks, {});
  for (size_t i = 0; i < awaited.size(); ++i) {
    for (const auto& [task, uses] : awaited[i]) {
      all[task].awaited_by.push_back(plan.other_nodes[i].get());
      if (all[task].is_transient) all[task].only_uses = uses;
    }
  }
  plan.tasks.reserve(all.size());
  std::vector<const Task*> moved(all.size());
  for (size_t at = 0; at < all.size(); ++at) {
    Task& task = all[at];
    task.is_in_model = !task.awaited_by.empty();
    if (task.is_transient) {
      plan.NoteUnmade(task);
      if (!task.is_in_model) continue;
      task.output = task.awaited_by.front()->output;
    }
    moved[at] = &plan.tasks.emplace_back(std::move(task));
  }
  for (size_t i = 0; i < awaited.size(); ++i) {
    for (const NeededTask& task : awaited[i]) plan.other_nodes[i]->waits_for.push_back(moved[task.position]);
  }
}

}  // namespace

bool OutputIsModel(const Job& job) {
  const bool is_model = job.inputs.size() == 1 && gltf::IsModelFile(job.inputs[0]) &&
                        gltf::IsModelFile(job.output) && !os::IsFolder(job.inputs[0]) &&
                        !os::IsFolder(job.output);
  if (!is_model && !job.models) {
    if (job.keep_fallback || job.no_loose_copies)
      FailUsage("{} needs --models, or a model as the output",
                job.keep_fallback ? "--keep-fallback" : "--no-loose-copies");
    return false;
  }
  if (job.cubemap || job.array || job.volume || !job.pack.empty())
    FailUsage("a model cannot be written with --cubemap, --array, --volume or a pack");
  if (job.options.no_materials == true)
    FailUsage("a model's textures are converted by their slots, so it cannot be written with --no-materials");
  if (job.keep_fallback && job.options.container == Container::kPng)
    FailUsage("--keep-fallback is for KTX2 and WebP images; every loader takes PNG");
  return is_model;
}

void DefaultToWeb(TextureOptions& options) {
  if (!options.preset && ContainerOf(options) == Container::kKtx2) options.preset = Preset::kWeb;
}

void SuitToModels(const Job& job, const Plan& plan, Task& task) {
  TextureOptions& options = task.options;
  const Source& source = task.MainSource();
  const gltf::ImageType* own_type = gltf::TypeOfExtension(LowerExtension(source.Name()));
  if (!options.container && options.format == Format::kSame && !options.like && own_type != nullptr &&
      own_type->is_written)
    options.container = ContainerOfExtension(own_type->file_extension);
  // No type of glTF's holds floats, so such a file is no model's. It is left to SettleContainer.
  const auto is_for_models = [&] {
    return plan.output_is_file || own_type != nullptr || !HoldsFloats(source, job.limits);
  };
  if (const EngineInfo* engine = EngineOf(options);
      engine != nullptr && !options.container && is_for_models()) {
    const auto is_basis = [](Format format) { return InfoOf(format).is_basis(); };
    TextureOptions named = options;
    named.preset.reset();
    options.container =
        std::ranges::any_of(PossibleFormats(named), is_basis) ? Container::kKtx2 : engine->in_models.front();
    if (job.keep_fallback && options.container == Container::kPng)
      FailUsage("--keep-fallback is for KTX2 and WebP images, and a model for {} gets PNG", engine->name);
  }
  for (TextureOptions* each : task.AllOptions()) {
    each->container = options.container;
    // A PNG of color would else be linear, in 16 bits.
    if (each->container == Container::kPng && !each->format && !each->color_format)
      each->color_format = Format::kSrgb8;
    DefaultToWeb(*each);
  }
  task.is_transient = plan.output_is_file ||
                      (job.no_loose_copies && source.embedded != nullptr && gltf::IsModelFile(source.path));
}

void JudgeModelsForEngine(const EngineInfo& engine, Plan& plan) {
  for (const Model& model : plan.models) {
    if (!gltf::IsModelFile(model.path)) continue;
    std::vector<Finding> findings;
    try {
      findings = JudgeRequiredTypes(SurveyFile(model.path).required_types, engine, Severity::kError);
    } catch (const Error&) {
      continue;  // Reading its materials has told what is wrong with it.
    }
    if (findings.empty()) continue;
    auto entry = std::ranges::find(plan.others, model.path, &FileReport::input);
    if (entry == plan.others.end())
      entry = plan.others.insert(entry, {.input = model.path, .status = Status::kInspected});
    std::ranges::move(findings, std::back_inserter(entry->findings));
  }
}

void PlanModels(const Job& job, const std::vector<Input>& inputs, Plan& plan) {
  ModelPlanner planner(plan);
  SideStems side_stems;
  for (const Task& task : plan.tasks) {
    if (!task.is_transient) side_stems.NoteOutput(task.output);
  }
  std::set<fs::path> planned;
  std::vector<std::vector<NeededTask>> awaited;
  for (size_t at = 0; at < inputs.size(); ++at) {
    const Model& model = plan.models[at];
    if (!gltf::IsModelFile(model.path)) continue;
    std::unique_ptr<ModelNode> node = StartNode(job, plan, model, inputs[at]);
    ModelPlanner::Needs needs;
    try {
      needs = planner.Fill(model, *node);
    } catch (const Error& error) {
      node->error = error.what();
      node->images.clear();
    }
    if (LowerExtension(plan.output_is_file ? job.output : model.path) == ".gltf") {
      node->side_stem = side_stems.Take(node->output);
      if (needs.has_buffers) node->side_files = {node->output.Beside(node->side_stem + ".bin")};
    }
    for (const NodeInput& input : node->inputs)
      node->source_bytes += os::SizeOf(input.source.path).value_or(0);
    awaited.push_back(std::move(needs.tasks));
    planned.insert(model.path);
    plan.other_nodes.push_back(std::move(node));
  }
  std::erase_if(plan.others, [&](const FileReport& file) { return planned.contains(file.input); });
  Connect(awaited, plan);
}

}  // namespace lintex
