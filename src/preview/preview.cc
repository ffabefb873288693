#include "preview/preview.h"

#include <map>
#include <mutex>

#include "check/check.h"
#include "findings/codes.h"
#include "os/paths.h"
#include "os/status.h"
#include "pipeline/cook.h"
#include "pipeline/lighting/environment.h"
#include "plan/clashes.h"
#include "preview/page.h"
#include "preview/site.h"
#include "run/schedule.h"

namespace lintex {
namespace {

// Beside what convert holds, a preview holds the output's file, that file decoded, and the source's mips.
constexpr uint64_t kMemoryFactor = 6;

// What a task leaves for the page, and why convert would refuse it before any work.
struct PreviewedTask {
  preview::EntryFacts facts;
  std::string refusal;
};
using PreviewedTasks = std::map<const Task*, PreviewedTask>;

// Does what convert would about outputs of one name, as if they went to a folder OUT. The tasks that it would
// refuse are still made, so that the page can show them.
void SettleClashes(Plan& plan, const fs::path& page, PreviewedTasks& previewed) {
  const auto folds_case = [&] { return os::FoldsCase(os::AbsolutePath(page).parent_path()); };
  const auto place = [&](Output& file) {
    file.path = "OUT" / PathFromUtf8(plan.target) / PathFromUtf8(file.name);
  };
  for (Task& task : plan.tasks) {
    place(task.output);
    std::ranges::for_each(task.side_files, place);
  }
  AvoidClashes(plan, folds_case);
  for (const Task& task : plan.tasks) {
    previewed[&task] = {{.output_name = task.output.name,
                         .is_named_by_output = !task.title.empty() && task.inputs.size() > 1},
                        task.error};
  }
  RefuseClashes(plan, folds_case);
  for (Task& task : plan.tasks) {
    std::swap(previewed.at(&task).refusal, task.error);
    task.output.path.clear();
    for (Output& file : task.side_files) file.path.clear();
  }
}

std::map<fs::path, uint64_t> BytesOfPictures(const Task& task) {
  std::map<fs::path, uint64_t> bytes;
  for (const auto& [slot, source] : task.inputs) {
    if (slot != InputSlot::kPicture) continue;
    bytes[os::AbsolutePath(source.Name())] =
        source.embedded != nullptr ? source.embedded->Read().size() : os::SizeOf(source.path).value_or(0);
  }
  return bytes;
}

struct Cooked {
  Recipe recipe;
  preview::Side side;
};

// What a reader finds in the file that convert would write. Empty, with the cause in `report`, if there would
// be none.
std::optional<Cooked> CookInMemory(const CookRequest& request, FileReport& report,
                                   preview::EntryFacts& facts) {
  try {
    MemorySink sink;
    const Recipe recipe = Cook(request, sink, report);
    const Bytes file = sink.Take();
    Cooked cooked = {recipe, preview::ResultSide(file, recipe, request)};
    facts.result_bytes = file.size();
    facts.result_shape = cooked.side.levels.front().shape;
    return cooked;
  } catch (const Error& error) {
    report.error = error.what();
    return std::nullopt;
  }
}

// The page shows only the specular cube of an environment map, but counts all three files, as a report does.
void AddSideFiles(const Environment& environment, FileReport& report, preview::EntryFacts& facts) {
  MemorySink sink;
  FileReport of_diffuse;
  Cook(environment.diffuse, sink, of_diffuse);
  CompleteReport(environment, of_diffuse, report);
  facts.result_bytes += sink.Take().size() + environment.harmonics.size();
}

struct Previewer {
  preview::Allowance allowance;
  preview::KeepBlob keep;

  void Run(const TargetPlan& target, const Task& task, FileReport& report, PreviewedTask& previewed) const {
    preview::EntryFacts& facts = previewed.facts;
    CookRequest request = task.RequestForSources(target.job, *target.plan.finder);
    std::optional<Environment> environment;
    if (task.is_environment) request = environment.emplace(MakeEnvironment(request)).specular;
    facts.preset = request.options.preset.value_or(Preset::kNone);
    const std::optional<Cooked> cooked = CookInMemory(request, report, facts);
    if (cooked && environment) AddSideFiles(*environment, report, facts);
    task.Refresh(report);

    const Recipe* made = cooked ? &cooked->recipe : nullptr;
    FileReport checked;
    const preview::Side source = [&] {
      const Identified texture = CheckTexture(request, checked);
      facts.source_shape = texture.source.shape;
      return preview::SourceSide(texture, request, made);
    }();
    facts.source_bytes = BytesOfPictures(task);
    facts.is_resampled = cooked && made->content.value_or(made->output.shape) != source.levels.front().shape;
    facts.is_padded = cooked && made->content.value_or(made->output.shape) != made->output.shape;
    facts.pictures =
        PackPictures(source, cooked ? &cooked->side : nullptr, made, allowance, keep, request.simd);

    if (!previewed.refusal.empty()) report.error = previewed.refusal;
    try {
      // Check's findings come after this, as they would not fail a conversion.
      if (report.error.empty()) EnforceStrict(target.job, task, report);
    } catch (const Error& error) {
      report.error = error.what();
    }
    if (report.error.empty()) report.status = Status::kInspected;
    MergeFindings(checked.findings, report.findings);
  }
};

// The job's root, or else the nearest folder that holds its input folders and all the files.
fs::path ReviewedFolder(const TargetPlan& target, std::span<const FileReport> files) {
  if (!target.job.root.empty()) return os::AbsolutePath(target.job.root);
  std::optional<fs::path> shared;
  const auto widen_to = [&](const fs::path& folder) {
    if (!shared) shared = folder;
    while (shared->has_relative_path() && !os::IsWithin(folder, *shared)) shared = shared->parent_path();
  };
  for (const InputScope::Folder& folder : target.plan.scope.folders) widen_to(folder.path);
  for (const FileReport& file : files) widen_to(os::AbsolutePath(file.input).parent_path());
  return shared.value_or(fs::path());
}

// In the order of the report, which lists each target's tasks and then its other entries.
std::vector<preview::EntryFacts> FactsOfEntries(const JobPlan& whole, const PreviewedTasks& previewed) {
  std::vector<preview::EntryFacts> facts;
  for (const TargetPlan& target : whole.targets) {
    for (const Task& task : target.plan.tasks) facts.push_back(previewed.at(&task).facts);
    facts.resize(facts.size() + target.plan.others.size() + target.plan.other_nodes.size());
  }
  return facts;
}

// A mistyped name must not cost the earlier page.
bool NamesOnlyMissingFiles(const Job& job) {
  return !job.inputs.empty() && std::ranges::none_of(job.inputs, os::Exists);
}

}  // namespace

PreviewOutput PreviewOutputAt(const fs::path& path) {
  const std::string extension = LowerExtension(path);
  if (!path.empty() && path != "-" && (extension.empty() || os::IsFolder(path)))
    return {path / preview::kSitePage, true};
  if (extension != ".html" && extension != ".htm")
    FailUsage("-o {0}: the page's name must end in .html; for a folder, write -o {0}/", ToUtf8(path));
  return {path};
}

Report WritePreview(JobPlan whole, const PreviewOutput& output) {
  std::optional<preview::Site> site;
  if (output.is_site) site.emplace(output.page.parent_path());
  preview::Blobs blobs;
  std::mutex mutex;
  const auto keep = [&](ByteView blob) {
    if (site) return site->Keep(blob);
    std::string name = preview::NameOfBlob(blob);
    const std::lock_guard lock(mutex);
    blobs.try_emplace(name, blob.begin(), blob.end());
    return name;
  };

  PreviewedTasks previewed;
  for (TargetPlan& target : whole.targets) {
    target.job.memory /= kMemoryFactor;
    SettleClashes(target.plan, output.page, previewed);
  }
  const Previewer previewer = {
      site ? preview::AllowanceInFolder() : preview::AllowanceInOneFile(previewed.size()), keep};
  Report report = RunTasks(whole, [&](const TargetPlan& target, const Task& task, FileReport& file) {
    previewer.Run(target, task, file, previewed.at(&task));
  });
  if (NamesOnlyMissingFiles(whole.targets.front().job)) return report;

  const std::vector<preview::EntryFacts> facts = FactsOfEntries(whole, previewed);
  const fs::path folder = ReviewedFolder(whole.targets.front(), std::span(report.files).first(facts.size()));
  const std::string html = preview::RenderPage(report, facts, folder, site ? nullptr : &blobs);
  site ? site->Finish(html) : os::WriteFile(output.page, AsBytes(html));
  return report;
}

}  // namespace lintex
