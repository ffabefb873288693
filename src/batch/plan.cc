#include "batch/plan.h"

#include "batch/clashes.h"
#include "batch/cube_faces.h"
#include "batch/own_outputs.h"
#include "batch/shard.h"
#include "codecs/decode.h"
#include "image/container.h"
#include "kernels/simd.h"
#include "options/job_checks.h"
#include "options/option_table.h"
#include "os/paths.h"
#include "pipeline/edits/assemble.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {
namespace {

bool IsFolder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

// Whether a path with this extension was surely meant as a texture, and not as a folder.
bool IsTextureExtension(std::string_view extension) {
  constexpr std::string_view kNeverRead[] = {".ktx", ".basis", ".astc", ".pvr",
                                             ".pkm", ".crn",   ".vtf",  ".jxl"};
  return IsImageExtension(extension) ||
         std::find(std::begin(kNeverRead), std::end(kNeverRead), extension) != std::end(kNeverRead);
}

// The container that the job's output names, if that is a file.
std::optional<Container> NamedContainer(const Job& job) {
  const bool one_image =
      job.inputs.size() == 1 && !IsFolder(job.inputs[0]) && !IsModelExtension(LowerExtension(job.inputs[0]));
  if (!(one_image || job.cubemap || job.array) || IsFolder(job.output)) return std::nullopt;
  const std::string extension = LowerExtension(job.output);
  const std::optional<Container> named = ContainerOfExtension(extension);
  if (!named && IsTextureExtension(extension)) {
    FailUsage("-o {0}: lintex writes no {1} files, only {2}; for a folder of that name, write -o {0}/",
              ToUtf8(job.output), extension, Join(Names<Container>()));
  }
  if (named && job.options.container.value_or(*named) != named) {
    FailUsage("--container {} contradicts the output {}", Name(*job.options.container), ToUtf8(job.output));
  }
  return named;
}

void CheckAssembly(const Job& job, std::optional<Container> named, size_t images) {
  if (!job.output.empty() && !(named && IsGpuContainer(*named)))
    FailUsage("--cubemap and --array need an output that ends in .ktx2 or .dds");
  // A folder's order is alphabetical, and would put the faces in the wrong places without a word.
  if (job.cubemap && std::any_of(job.inputs.begin(), job.inputs.end(), IsFolder))
    FailUsage("--cubemap takes files, in the order +X -X +Y -Y +Z -Z");
  CheckPictureCount({job.cubemap, job.array}, images);
}

Task MakeTask(const Input& input, const RuleBook& rule_book, const TextureOptions& flags) {
  const fs::path name = input.source.Name();
  AppliedRules rules = rule_book.For(name);
  Task task = {.inputs = {{InputSlot::kPicture, input.source}},
               .options = std::move(rules.options),
               .rules = std::move(rules.file),
               .is_named = input.is_named,
               .listed_models = std::move(rules.models)};
  Overlay(task.options, flags);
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

void CheckOptionsOf(const Task& task) {
  try {
    CheckOptions(task.options);
  } catch (const UsageError& error) {
    if (task.rules.empty()) throw;
    FailUsage("{}, under the rules of {}: {}", ToUtf8(task.MainSource().Name()), ToUtf8(task.rules),
              error.what());
  }
}

std::string OutputNameOf(fs::path relative_path, const TextureOptions& options) {
  if (!options.keep_extension.value_or(false)) relative_path.replace_extension();
  return ToUtf8(relative_path).append(ExtensionOf(options.container.value_or(Container::kKtx2)));
}

void DropSkipped(Plan& plan) {
  const auto is_skipped = [](const Task& task) { return task.options.skip.value_or(false); };
  std::set<fs::path> rules;
  for (const Task& task : plan.tasks) {
    if (!is_skipped(task)) continue;
    plan.passed_over.push_back(task.MainSource().path);
    if (!task.rules.empty() && rules.insert(task.rules).second) plan.searched.push_back(task.rules);
  }
  std::erase_if(plan.tasks, is_skipped);
}

Task JoinTasks(std::vector<Task> parts, const Assembly& assembly) {
  if (assembly.cubemap) OrderCubeFaces(parts);
  Task whole = parts.front();
  whole.assembly = assembly;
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

}  // namespace

Plan MakePlan(const Job& job, OutputFolders output_folders) {
  ValidateJob(job);
  ResolveSimd(job.simd);
  const std::optional<Container> named = NamedContainer(job);
  const Assembly assembly = {job.cubemap, job.array};
  TextureOptions flags = job.options;
  if (named) flags.container = named;
  Plan plan = {.rules = std::make_unique<RuleBook>(job.rules), .output_is_file = named.has_value()};
  Inputs inputs = FindInputs(job, output_folders);
  plan.models = std::move(inputs.models);
  plan.finder = std::make_unique<RoleFinder>(plan.models);
  plan.others = std::move(inputs.others);
  plan.searched = std::move(inputs.searched);
  plan.scope = std::move(inputs.scope);

  for (const Input& input : inputs.images) {
    Task& task = plan.tasks.emplace_back(MakeTask(input, *plan.rules, flags));
    if (!named) task.output_name = OutputNameOf(input.relative_path, task.options);
    if (!job.output.empty()) task.output = named ? job.output : job.output / PathFromUtf8(task.output_name);
  }
  DropOwnOutputs(inputs.images, job.output, plan.tasks);
  DropSkipped(plan);
  if (assembly.joins()) CheckAssembly(job, named, plan.tasks.size());
  if (named && plan.tasks.empty())
    FailUsage("the only input is left out, by --exclude or by a rule that --no-skip overrides");
  for (const Task& task : plan.tasks) CheckOptionsOf(task);

  if (assembly.joins()) plan.tasks = {JoinTasks(std::move(plan.tasks), assembly)};
  if (!job.output.empty() && !named) SettleClashes(plan, [&] { return os::FoldsCase(job.output); });
  if (job.shard) KeepShard(job, *job.shard, plan);
  return plan;
}

}  // namespace lintex
