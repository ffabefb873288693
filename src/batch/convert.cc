#include "batch/convert.h"

#include <atomic>

#include "batch/incremental.h"
#include "batch/leftovers.h"
#include "batch/prepare.h"
#include "batch/schedule.h"
#include "os/file.h"

namespace lintex {
namespace {

// Writes rows straight to their place in a KTX2 or DDS file.
class FileSink : public RowSink {
 public:
  FileSink(os::AtomicFile& file, const TextureInfo& info, const FileStyle& style)
      : file_(file), info_(info), layout_(LayOutFile(info, style)) {
    file.Reserve(layout_.size);
    file.WriteAt(0, layout_.header);
  }

  void Write(int level, uint64_t offset, ByteView bytes) override {
    const size_t picture_bytes = info_.PictureBytes(level);
    ++writers_;
    file_.WriteAt(layout_.offsets[level][offset / picture_bytes] + offset % picture_bytes, bytes);
    --writers_;
  }

  // File systems take one write to a file at a time.
  bool IsBusy() const override { return writers_ > 0; }

 private:
  os::AtomicFile& file_;
  const TextureInfo& info_;
  FileLayout layout_;
  std::atomic<int> writers_ = 0;
};

void WriteTexture(Prepared prepared, const Task& task, const Job& job, const RoleFinder& finder,
                  os::AtomicFile& file, FileReport& report) {
  const FileStyle style = prepared.recipe.file;
  if (IsLaidOut(style) && !prepared.recipe.compression) {
    const std::optional<NormalSpread> spread = MeasurePairedNormals(task, job, finder, prepared.recipe);
    FileSink sink(file, prepared.recipe.output, style);
    return Condition(std::move(prepared.source), {prepared.recipe, job.simd, spread ? &*spread : nullptr},
                     sink, report.findings);
  }
  const Texture texture = MakeTexture(std::move(prepared), task, job, finder, report);
  if (!IsLaidOut(style)) return file.WriteAt(0, EncodeFile(texture, style));
  FileSink sink(file, texture.info, style);
  for (int level = 0; level < texture.info.levels; ++level) {
    const ByteView bytes = texture.levels[level].view();
    const size_t picture = texture.info.PictureBytes(level);
    for (size_t at = 0; at < bytes.size(); at += picture) sink.Write(level, at, bytes.subspan(at, picture));
  }
}

// Returns the output's stamp, if it is in a folder.
os::FileStamp ConvertTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  Prepared prepared = Prepare(task, job, finder, report);
  EnforceStrict(job, report);
  os::AtomicFile file(task.output);
  WriteTexture(std::move(prepared), task, job, finder, file, report);
  EnforceStrict(job, report);
  const os::FileStamp stamp = task.place.empty() ? os::FileStamp{} : file.Seal();
  file.Commit();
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
    Prepare(task, job, finder, report);
    EnforceStrict(job, report);
    report.status = Status::kInspected;
  };
  return {RunPlan(plan, job, inspect), plan.part};
}

Report Convert(const Job& job) { return RunConversion(job, std::nullopt).report; }

Report Inspect(const Job& job) { return RunInspection(job).report; }

}  // namespace lintex
