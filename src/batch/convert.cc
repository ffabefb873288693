#include "lintex/convert.h"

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
    file_.WriteAt(layout_.offsets[level][offset / picture_bytes] + offset % picture_bytes, bytes);
  }

 private:
  os::AtomicFile& file_;
  const TextureInfo& info_;
  FileLayout layout_;
};

void ConvertTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  Prepared prepared = Prepare(task, job, finder, report);
  EnforceStrict(job, report);
  const Recipe& recipe = prepared.recipe;
  const std::optional<NormalSpread> spread = MeasurePairedNormals(task, job, finder, recipe);
  const Conditioning how = {recipe, job.simd, spread ? &*spread : nullptr};

  os::AtomicFile file(task.output);
  if (IsLaidOut(recipe.file)) {
    FileSink sink(file, recipe.output, recipe.file);
    Condition(std::move(prepared.source), how, sink, report.findings);
  } else {
    const Texture texture = Condition(std::move(prepared.source), how, report.findings);
    file.WriteAt(0, EncodeFile(texture, recipe.file));
  }
  EnforceStrict(job, report);
  file.Commit();
  report.status = Status::kConverted;
}

}  // namespace

Report Convert(const Job& job) {
  if (job.output.empty()) FailUsage("no output is given");
  const Plan plan = MakePlan(job);
  const RoleFinder finder(plan.models);
  return RunPlan(plan, job,
                 [&](const Task& task, FileReport& report) { ConvertTask(task, job, finder, report); });
}

Report Inspect(const Job& job) {
  const Plan plan = MakePlan(job);
  const RoleFinder finder(plan.models);
  return RunPlan(plan, job, [&](const Task& task, FileReport& report) {
    Prepare(task, job, finder, report);
    EnforceStrict(job, report);
    report.status = Status::kInspected;
  });
}

}  // namespace lintex
