#include "plan/plan.h"

#include <algorithm>

#include "codecs/decode.h"
#include "image/container.h"
#include "kernels/simd.h"
#include "options/job_checks.h"
#include "options/option_table.h"
#include "os/paths.h"
#include "os/status.h"
#include "pipeline/recipe/recipe.h"
#include "pipeline/source/assemble.h"
#include "plan/assemblies.h"
#include "plan/clashes.h"
#include "plan/engine_container.h"
#include "plan/environments.h"
#include "plan/make_task.h"
#include "plan/models.h"
#include "plan/own_outputs.h"
#include "plan/picture_order.h"

namespace lintex {
namespace {

// Whether a path with this extension was surely meant as a texture, and not as a folder.
bool MeansTextureFile(std::string_view extension) {
  constexpr std::string_view kNeverRead[] = {".basis", ".pvr", ".pkm", ".crn", ".vtf", ".jxl"};
  return IsImageExtension(extension) ||
         std::find(std::begin(kNeverRead), std::end(kNeverRead), extension) != std::end(kNeverRead);
}

// The faces of an environment map are joined along with the naming of its outputs.
Assembly AssemblyOf(const Job& job) {
  return job.envmap ? Assembly() : AssemblyOfFlags(job.cubemap, job.array, job.volume);
}

// The container that the job's output names, if that is a file.
std::optional<Container> NamedContainer(const Job& job) {
  if (job.envmap) return std::nullopt;
  const bool one_image = job.inputs.size() == 1 && !os::IsFolder(job.inputs[0]) &&
                         !IsModelExtension(LowerExtension(job.inputs[0]));
  if (!(one_image || std::holds_alternative<JoinedPictures>(AssemblyOf(job)) || !job.pack.empty()) ||
      os::IsFolder(job.output))
    return std::nullopt;
  const std::string extension = LowerExtension(job.output);
  const std::optional<Container> named = ContainerOfExtension(extension);
  if (!named && (MeansTextureFile(extension) || (extension == ".cube" && one_image))) {
    FailUsage("-o {0}: lintex writes no {1} files, only {2}; for a folder of that name, write -o {0}/",
              ToUtf8(job.output), extension, Join(Names<Container>()));
  }
  if (named && job.options.container.value_or(*named) != named) {
    FailUsage("--container {} contradicts the output {}", Name(*job.options.container), ToUtf8(job.output));
  }
  return named;
}

// So that no search starts for a job that cannot be done.
const Job& Validated(const Job& job) {
  ValidateJob(job);
  ResolveSimd(job.simd);
  if (const std::string extension = LowerExtension(job.output);
      job.envmap && !os::IsFolder(job.output) && (MeansTextureFile(extension) || IsModelExtension(extension)))
    FailUsage("-o {0}: an environment map is three files; for a folder of that name, write -o {0}/",
              ToUtf8(job.output));
  const bool is_one_texture = NamedContainer(job).has_value();
  if (!OutputIsModel(job) && is_one_texture && job.models) FailUsage("--models needs an output folder");
  return job;
}

void CheckAssembly(const Job& job, std::optional<Container> named, size_t images) {
  if (!job.output.empty() && !(named && InfoOf(*named).holds_several_pictures))
    FailUsage("--cubemap, --array and --volume need an output that ends in .ktx2 or .dds, or in .ktx");
  // A folder's order is alphabetical, and would put the faces in the wrong places without a word.
  if (job.cubemap && std::any_of(job.inputs.begin(), job.inputs.end(), os::IsFolder))
    FailUsage("--cubemap takes files, in the order +X -X +Y -Y +Z -Z");
  CheckPictureCount(AssemblyOf(job), images);
}

// Rules apply to it by the name of its output, as if that lay beside its first file.
Task MakeJobsPack(const Job& job, std::optional<Container> named, const RuleBook& rules,
                  const TextureOptions& flags) {
  if (!job.output.empty() && !named)
    FailUsage("-o {}: a pack is one file, whose name ends in .ktx2, .dds, .png or the like",
              ToUtf8(job.output));
  const fs::path& first =
      std::ranges::find_if(job.pack, [](const PackPart& part) { return !part.file.empty(); })->file;
  const fs::path name = first.parent_path() / (job.output.empty() ? fs::path("pack") : job.output.filename());
  Task task = MakePackTask({.source = {first}, .is_named = true}, job.pack, rules.For(name), flags);
  task.output.path = job.output;
  return task;
}

void CheckOptionsOf(const Task& task, std::string_view target) {
  try {
    CheckOptions(task.options);
    for (const auto& [role, options] : task.options_by_role) CheckOptions(options);
  } catch (const UsageError& error) {
    if (task.rules.empty()) throw;
    FailUsage("{}, under the rules of {}{}{}: {}", ToUtf8(task.MainSource().Name()), ToUtf8(task.rules),
              target.empty() ? "" : " for the target ", target, error.what());
  }
}

void DropSkipped(Plan& plan) {
  const auto is_skipped = [](const Task& task) { return task.options.skip.value_or(false); };
  std::set<fs::path> rules;
  for (const Task& task : plan.tasks) {
    if (!is_skipped(task)) continue;
    plan.passed_over.push_back(task.MainSource().path);
    if (!task.is_excluded && task.kind == OutputKind::kTexture) plan.NoteUnmade(task);
    if (!task.rules.empty() && rules.insert(task.rules).second) plan.searched.push_back(task.rules);
  }
  std::erase_if(plan.tasks, is_skipped);
}

template <typename AnyNode, typename AnyPlan>
std::vector<AnyNode*> NodesOf(AnyPlan& plan) {
  std::vector<AnyNode*> nodes;
  nodes.reserve(plan.tasks.size() + plan.other_nodes.size());
  for (AnyNode& task : plan.tasks) nodes.push_back(&task);
  for (const std::unique_ptr<Node>& node : plan.other_nodes) nodes.push_back(node.get());
  return nodes;
}

}  // namespace

std::vector<const Node*> Plan::Nodes() const { return NodesOf<const Node>(*this); }
std::vector<Node*> Plan::Nodes() { return NodesOf<Node>(*this); }

TextureOptions Plan::OptionsFor(const fs::path& file, const Job& job) const {
  TextureOptions options = rules.For(file).options;
  Overlay(options, job.options);
  return options;
}

FoundInputs::FoundInputs(const Job& job, OutputFolders output_folders)
    : rules(Validated(job).rules), inputs(FindInputs(job, output_folders)), finder(inputs.models) {}

bool OutputIsFile(const Job& job) { return NamedContainer(job) || OutputIsModel(job); }

Plan MakePlan(const Job& job, OutputFolders output_folders, RuleAssemblies rule_assemblies) {
  return MakePlan(job, std::make_shared<FoundInputs>(job, output_folders), "", rule_assemblies,
                  OutputPlace::kDisk);
}

Plan MakePlan(const Job& job, std::shared_ptr<FoundInputs> found, std::string target,
              RuleAssemblies rule_assemblies, OutputPlace place) {
  const std::optional<Container> named = NamedContainer(job);
  const bool is_model = OutputIsModel(job), writes_models = is_model || job.models;
  Assembly assembly = AssemblyOf(job);
  JoinedPictures* const joined = std::get_if<JoinedPictures>(&assembly);
  TextureOptions flags = job.options;
  if (named) flags.container = named;
  const Inputs& inputs = found->inputs;
  Plan plan = {.found = std::move(found),
               .target = std::move(target),
               .others = inputs.others,
               .searched = inputs.searched,
               .scope = inputs.scope,
               .output_is_file = named || is_model || place == OutputPlace::kMemory};

  plan.tasks.reserve(inputs.images.size());
  for (const Input& input : inputs.images) {
    Task& task = plan.tasks.emplace_back(MakeTask(input, plan.rules.For(input.source.Name()), flags));
    if (writes_models) SuitToModels(job, plan, task);
    task.output.path = job.output;
    if (plan.output_is_file) continue;
    if (!job.envmap) SettleContainer(job, *plan.finder, task);
    NameOutput(task, input.relative_path, job.output);
  }
  DropOwnOutputs(inputs.images, job.output, plan.target, plan.tasks);
  if (!job.pack.empty()) {
    plan.tasks.push_back(MakeJobsPack(job, named, plan.rules, flags));
  } else if (!is_model && joined == nullptr && rule_assemblies == RuleAssemblies::kMake &&
             (!named || IsGpuContainer(*named))) {
    AddAssemblies(flags, job, plan);
  }
  DropSkipped(plan);
  if (job.envmap) MakeEnvironmentsOfImages(job, plan);
  if (joined != nullptr) CheckAssembly(job, named, plan.tasks.size());
  if (named && plan.tasks.empty())
    FailUsage("the only input is left out, by --exclude or by a rule that --no-skip overrides");
  for (Task& task : plan.tasks) {
    if (writes_models && task.kind == OutputKind::kByRule) {
      for (TextureOptions* options : task.AllOptions()) DefaultToWeb(*options);
    }
    CheckOptionsOf(task, plan.target);
  }

  if (joined != nullptr) OrderPictures(plan.tasks, *joined);
  if (joined != nullptr) plan.tasks = {JoinTasks(std::move(plan.tasks), *joined)};
  for (Task& task : plan.tasks) AddFurtherTiles(*plan.finder, task);
  const auto folds_case = [&] { return os::FoldsCase(job.output); };
  const bool may_clash = !job.output.empty() && !plan.output_is_file;
  if (may_clash) AvoidClashes(plan, folds_case);
  if (writes_models) PlanModels(job, inputs.model_inputs, plan);
  if (is_model && plan.other_nodes.empty() && plan.others.empty())
    FailUsage("the only input is left out by --exclude");
  if (may_clash) RefuseClashes(plan, folds_case);
  return plan;
}

}  // namespace lintex
