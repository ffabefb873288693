#include "batch/convert.h"

#include <memory>

#include "batch/incremental.h"
#include "batch/leftovers.h"
#include "batch/schedule.h"
#include "os/file.h"
#include "pipeline/cook.h"

namespace lintex {
namespace {

// Creates the file only once there is something to write, so that a texture which fails early leaves no
// folder.
class FileSink : public ByteSink {
 public:
  FileSink(const Job& job, const fs::path& path) : job_(job), path_(path) {}

  void Begin(const FileReport& report) override {
    EnforceStrict(job_, report);
    file_ = std::make_unique<os::AtomicFile>(path_);
  }
  void Reserve(uint64_t size) override { file_->Reserve(size); }
  void WriteAt(uint64_t offset, ByteView bytes) override { file_->WriteAt(offset, bytes); }

  os::AtomicFile& file() { return *file_; }

 private:
  const Job& job_;
  const fs::path& path_;
  std::unique_ptr<os::AtomicFile> file_;
};

// Returns the output's stamp, if it is in a folder.
os::FileStamp ConvertTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  FileSink sink(job, task.output);
  Cook(task.ToRequest(job, finder), sink, report);
  EnforceStrict(job, report);
  const os::FileStamp stamp = task.place.empty() ? os::FileStamp{} : sink.file().Seal();
  sink.file().Commit();
  report.status = Status::kConverted;
  return stamp;
}

Report ConvertToFile(const Plan& plan, const Job& job, const RoleFinder& finder) {
  return RunPlan(plan, job,
                 [&](const Task& task, FileReport& report) { ConvertTask(task, job, finder, report); });
}

// Adds the orphaned outputs to the plan's other entries, and returns the places that the state can forget.
std::set<std::string> AddOrphans(const State& state, const Job& job, Removal removal, Plan& plan) {
  Orphans orphans = SettleOrphans(state, plan, job, removal);
  plan.others.insert(plan.others.end(), orphans.reports.begin(), orphans.reports.end());
  return std::move(orphans.settled);
}

Report ConvertToFolder(Plan& plan, const Job& job, const RoleFinder& finder,
                       std::chrono::system_clock::time_point start) {
  State state(job.output);
  const std::set<std::string> settled = AddOrphans(state, job, Removal::kReal, plan);
  Incremental incremental(state, job, finder, start);
  const auto convert = [&](const Task& task, FileReport& report) {
    incremental.Make(task, report,
                     [&](const Task& watched) { return ConvertTask(watched, job, finder, report); });
  };
  const auto reuse = [&](const Task& task, FileReport& report) {
    if (!incremental.Reuse(task, report)) return false;
    EnforceStrict(job, report);
    return true;
  };
  Report report = RunPlan(plan, job, convert, reuse);
  if (job.prune) SweepDrafts(plan, job);
  try {
    state.Compact(settled);
  } catch (const Error&) {
    // The longer log says the same.
  }
  return report;
}

Plan PlanConversion(const Job& job) {
  Plan plan = MakePlan(job);
  if (job.prune && (plan.output_is_file || job.output.empty())) FailUsage("--prune needs an output folder");
  return plan;
}

}  // namespace

JobResult RunConversion(const Job& job, const std::optional<DepfileOptions>& depfile) {
  if (job.output.empty()) FailUsage("no output is given");
  const auto start = std::chrono::system_clock::now();
  Plan plan = PlanConversion(job);
  const RoleFinder finder(plan.models);
  JobResult done = {
      plan.output_is_file ? ConvertToFile(plan, job, finder) : ConvertToFolder(plan, job, finder, start),
      plan.part};
  if (depfile) done.depfile = MakeDepfile(plan, finder, done.report, *depfile);
  return done;
}

JobResult RunInspection(const Job& job) {
  Plan plan = PlanConversion(job);
  if (!plan.output_is_file && !job.output.empty())
    AddOrphans(State(job.output), job, Removal::kPretend, plan);
  const RoleFinder finder(plan.models);
  const auto inspect = [&](const Task& task, FileReport& report) {
    DryRun(task.ToRequest(job, finder), report);
    EnforceStrict(job, report);
    report.status = Status::kInspected;
  };
  return {RunPlan(plan, job, inspect), plan.part};
}

Report Convert(const Job& job) { return RunConversion(job, std::nullopt).report; }

Report Inspect(const Job& job) { return RunInspection(job).report; }

}  // namespace lintex
