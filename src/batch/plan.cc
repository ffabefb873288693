#include "batch/plan.h"

#include <map>

#include "base/parallel.h"
#include "batch/leftovers.h"
#include "batch/shard.h"
#include "codecs/encode.h"
#include "kernels/simd.h"
#include "options/job_checks.h"
#include "options/option_table.h"
#include "options/rules.h"
#include "os/file.h"
#include "pipeline/edits/assemble.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {
namespace {

bool IsFolder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

// The container that the job's output names, if that is a file.
std::optional<Container> NamedContainer(const Job& job) {
  const bool one_image =
      job.inputs.size() == 1 && !IsFolder(job.inputs[0]) && !IsModelExtension(LowerExtension(job.inputs[0]));
  if (!(one_image || job.cubemap || job.array) || IsFolder(job.output)) return std::nullopt;
  const std::optional<Container> named = ContainerOfExtension(LowerExtension(job.output));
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
               .rules = std::move(rules.file)};
  Overlay(task.options, flags);
  if (const std::optional<Role> role = task.options.role) {
    task.forced_role = {*role,
                        flags.role ? fmt::format("--role {}", Name(*role)) : "rule at " + rules.role_origin};
  }
  if (task.options.roughness_from) {
    task.options.roughness_from = PairedPath(*task.options.roughness_from, name);
    task.inputs.push_back({InputSlot::kNormals, {*task.options.roughness_from}});
  }
  if (!task.rules.empty()) {
    try {
      CheckOptions(task.options);
    } catch (const UsageError& error) {
      FailUsage("{}, under the rules of {}: {}", ToUtf8(name), ToUtf8(task.rules), error.what());
    }
  } else {
    CheckOptions(task.options);
  }
  return task;
}

void JoinTask(Task part, Task& whole) {
  whole.inputs.push_back(part.inputs.front());
  part.options.ignore = whole.options.ignore;
  if (DescribeOptions(part.options) != DescribeOptions(whole.options) && whole.error.empty()) {
    whole.error =
        fmt::format("the rules give {} other options, and the inputs of one texture must share theirs",
                    ToUtf8(part.MainSource().Name()));
  }
}

void RefuseSharedOutputs(std::vector<Task>& tasks) {
  std::map<fs::path::string_type, std::vector<Task*>> by_output;
  for (Task& task : tasks) by_output[task.output.native()].push_back(&task);
  for (const auto& [output, rivals] : by_output) {
    for (size_t i = 0; i < rivals.size() && rivals.size() > 1; ++i) {
      rivals[i]->error = fmt::format(
          "{} would also be written from {}; rename one, or keep folders apart with --root",
          ToUtf8(rivals[i]->output), ToUtf8(rivals[(i + 1) % rivals.size()]->MainSource().Name()));
    }
  }
}

// By identity, not by name, since links and case-blind file systems give one file many names.
void ProtectInputs(std::vector<Task>& tasks) {
  std::vector<std::optional<os::FileId>> outputs(tasks.size());
  ParallelFor(tasks.size(), [&](size_t i) { outputs[i] = os::IdOf(tasks[i].output); });
  std::map<os::FileId, Task*> existing;
  for (size_t i = 0; i < tasks.size(); ++i) {
    if (outputs[i]) existing[*outputs[i]] = &tasks[i];
  }
  if (existing.empty()) return;
  std::vector<const fs::path*> inputs;
  for (const Task& task : tasks) {
    for (const TaskInput& input : task.inputs) inputs.push_back(&input.source.path);
  }
  std::vector<std::optional<os::FileId>> ids(inputs.size());
  ParallelFor(inputs.size(), [&](size_t i) { ids[i] = os::IdOf(*inputs[i]); });
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (!ids[i] || !existing.contains(*ids[i])) continue;
    Task& task = *existing[*ids[i]];
    task.error = fmt::format("its output {} would overwrite the input {}; choose another -o",
                             ToUtf8(task.output), ToUtf8(*inputs[i]));
  }
}

}  // namespace

RoleQuery Task::QueryFor(const Source& source) const {
  return {source.path,
          source.embedded,
          forced_role,
          options.naming.value_or(Naming::kAuto),
          !options.no_materials.value_or(false),
          options.normal_range};
}

CookRequest Task::ToRequest(const Job& job, const RoleFinder& finder) const {
  CookRequest request = {{}, assembly, options, job.limits, job.simd};
  for (const TaskInput& input : inputs) {
    const Source& source = input.source;
    request.inputs.push_back(
        {input.slot, ToUtf8(source.Name()), [&source] { return InputData(source.Read()); },
         input.slot == InputSlot::kPicture ? finder.Gather(QueryFor(source)) : RoleContext()});
  }
  return request;
}

std::string Task::Describe() const {
  TextureOptions portable = options;
  portable.ignore.clear();  // It shapes only the report.
  if (portable.roughness_from) portable.roughness_from = portable.roughness_from->filename();
  return ToUtf8(MainSource().Name().filename()) + '\n' + DescribeOptions(portable);
}

Plan MakePlan(const Job& job) {
  ValidateJob(job);
  ResolveSimd(job.simd);
  const std::optional<Container> named = NamedContainer(job);
  TextureOptions flags = job.options;
  if (named) flags.container = named;
  const RuleBook rule_book(job.rules);
  Inputs inputs = FindInputs(job);
  Plan plan = {.models = std::move(inputs.models),
               .others = std::move(inputs.others),
               .searched = std::move(inputs.searched),
               .output_is_file = named.has_value()};

  const bool joins = job.cubemap || job.array;
  if (joins) CheckAssembly(job, named, inputs.images.size());
  for (const Input& input : inputs.images) {
    if (joins && !plan.tasks.empty()) {
      JoinTask(MakeTask(input, rule_book, flags), plan.tasks[0]);
      continue;
    }
    Task& task = plan.tasks.emplace_back(MakeTask(input, rule_book, flags));
    task.assembly = {job.cubemap, job.array};
    task.output = job.output;
    if (named) continue;
    fs::path place = input.place;
    place.replace_extension(ExtensionOf(task.options.container.value_or(Container::kKtx2)));
    if (!job.output.empty()) task.output /= place;
    task.place = ToUtf8(place);
  }
  if (!job.output.empty()) {
    if (!named) DropOwnOutputs(inputs.images, job, plan.tasks);
    RefuseSharedOutputs(plan.tasks);
    WithThreads(job.threads, [&] { ProtectInputs(plan.tasks); });
  }
  if (job.shard) KeepShard(*job.shard, plan);
  return plan;
}

}  // namespace lintex
