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

void ConvertTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  Prepared prepared = Prepare(task, job, finder, report);
  EnforceStrict(job, report);
  os::AtomicFile file(task.output);
  WriteTexture(std::move(prepared), task, job, finder, file, report);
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
