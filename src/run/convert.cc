#include "run/convert.h"

#include "os/file.h"
#include "pipeline/cook.h"
#include "run/model_writer.h"
#include "run/schedule.h"
#include "store/incremental.h"
#include "store/orphans.h"
#include "store/protection.h"

namespace lintex {
namespace {

// Only an output in a folder has a record in the state, and so a use for digests.
bool IsRecorded(const Task& task) { return !task.output_name.empty(); }

// Creates the file only once there is something to write, so that a texture which fails early leaves no
// folder.
class FileSink : public ByteSink {
 public:
  FileSink(const Job& job, const Task& task) : job_(job), task_(task) {}

  void Begin(const FileReport& report) override {
    EnforceStrict(job_, task_.options, report);
    file_ = std::make_unique<os::AtomicFile>(task_.output);
  }
  void Reserve(uint64_t size) override {
    size_ = size;
    digest_.emplace();
    IsGathered() ? gathered_.Reserve(size) : file_->Reserve(size);
  }
  void WriteAt(uint64_t offset, ByteView bytes) override {
    IsGathered() ? gathered_.WriteAt(offset, bytes) : WriteToFile(offset, bytes);
  }

  WrittenFile Commit() {
    if (IsGathered()) WriteToFile(0, gathered_.Take());
    const WrittenFile written =
        IsRecorded(task_) ? WrittenFile{file_->Seal(), digest_->Finish(size_)} : WrittenFile{};
    file_->Commit();
    return written;
  }

 private:
  // A small file is written in one piece, since a system call for each level costs more than the copy.
  bool IsGathered() const { return size_ <= uint64_t{128} * 1024; }

  void WriteToFile(uint64_t offset, ByteView bytes) {
    if (IsRecorded(task_)) digest_->Add(offset, bytes);
    file_->WriteAt(offset, bytes);
  }

  const Job& job_;
  const Task& task_;
  std::unique_ptr<os::AtomicFile> file_;
  MemorySink gathered_;
  uint64_t size_ = 0;
  std::optional<PiecewiseDigest> digest_;
};

// Makes the request note in `reads` what the pipeline asks for.
void NoteReads(const Task& task, const Job& job, CookRequest& request, InputReads& reads) {
  for (size_t i = 0; i < task.inputs.size(); ++i) {
    request.inputs[i].load = [&task, &job, &reads, i] {
      reads[i] = kNoDigest;  // The output also depends on an input that cannot be read.
      Buffer bytes = task.inputs[i].source.Read(job.limits);
      if (IsRecorded(task)) reads[i] = DigestOf(bytes.view());
      return InputData(std::move(bytes));
    };
  }
}

class Converter {
 public:
  Converter(const Job& job, Plan& plan) : job_(job), plan_(plan) {
    for (const Task& task : plan.tasks) reads_.emplace_back(task.inputs.size());
  }

  Conversion ToFile() && {
    const SourceProtection protection(job_, plan_, nullptr);
    Report report =
        RunPlan(plan_, job_, [&](const Task& task, FileReport& file) { Make(task, protection, file); });
    return {std::move(report), std::move(reads_)};
  }

  // The textures stay in memory until the model takes them.
  Conversion ToModel() && {
    const SourceProtection protection(job_, plan_, nullptr);
    const ModelTask& model = plan_.model_tasks.front();
    std::vector<Bytes> textures(plan_.tasks.size());
    ModelWriter writer(job_, plan_, protection, nullptr, textures);
    const auto make = [&](const Task& task, FileReport& file) {
      protection.CheckOutput(model.output, "");
      MemorySink sink;
      CookInto(sink, task, file);
      textures[IndexOf(task)] = sink.Take();
      file.status = Status::kConverted;
    };
    Report report = RunPlan(plan_, job_, make, {}, std::bind_front(&ModelWriter::Write, &writer));
    for (FileReport& file : report.files) {
      if (file.status == Status::kConverted && !report.files.back().model) file.status = Status::kInspected;
    }
    return {std::move(report), std::move(reads_)};
  }

  Conversion ToFolder() && {
    State state(job_.output);
    const SourceProtection protection(job_, plan_, &state);
    const Orphans orphans = SettleOrphans(job_, plan_, state, protection, Removal::kReal);
    plan_.others.insert(plan_.others.end(), orphans.reports.begin(), orphans.reports.end());
    state.Compact(orphans.settled);
    Incremental incremental(state, job_, plan_);
    const auto make = [&](const Task& task, FileReport& file) {
      incremental.Make(task, file, ReadsOf(task), [&] { return Make(task, protection, file); });
    };
    const auto reuse = [&](const Task& task, FileReport& file) {
      if (!incremental.Reuse(task, file, ReadsOf(task))) return false;
      EnforceStrict(job_, task.options, file);
      return true;
    };
    ModelWriter writer(job_, plan_, protection, &state);
    Report report = RunPlan(plan_, job_, make, reuse, std::bind_front(&ModelWriter::Write, &writer));
    if (job_.prune) RemoveOldTempFiles(plan_, job_);
    state.Compact();
    return {std::move(report), std::move(reads_)};
  }

 private:
  size_t IndexOf(const Task& task) const { return static_cast<size_t>(&task - plan_.tasks.data()); }
  InputReads& ReadsOf(const Task& task) { return reads_[IndexOf(task)]; }

  void CookInto(ByteSink& sink, const Task& task, FileReport& report) {
    CookRequest request = task.ToRequest(job_, *plan_.finder);
    request.is_alone = plan_.tasks.size() == 1;
    NoteReads(task, job_, request, ReadsOf(task));
    Cook(std::move(request), sink, report);
    EnforceStrict(job_, task.options, report);
  }

  WrittenFile Make(const Task& task, const SourceProtection& protection, FileReport& report) {
    protection.CheckOutput(task);
    FileSink sink(job_, task);
    CookInto(sink, task, report);
    const WrittenFile written = sink.Commit();
    report.status = Status::kConverted;
    return written;
  }

  const Job& job_;
  Plan& plan_;
  std::vector<InputReads> reads_;
};

void CheckPrune(const Job& job, const Plan& plan) {
  if (job.prune && (plan.output_is_file || job.output.empty())) FailUsage("--prune needs an output folder");
}

}  // namespace

Conversion RunConversion(const Job& job, Plan& plan) {
  if (job.output.empty()) FailUsage("no output is given");
  CheckPrune(job, plan);
  if (plan.output_is_file && !plan.model_tasks.empty()) return Converter(job, plan).ToModel();
  return plan.output_is_file ? Converter(job, plan).ToFile() : Converter(job, plan).ToFolder();
}

Report RunInspection(const Job& job, Plan& plan) {
  CheckPrune(job, plan);
  const std::unique_ptr<State> state =
      plan.output_is_file || job.output.empty() ? nullptr : std::make_unique<State>(job.output);
  const SourceProtection protection(job, plan, state.get());
  if (state) {
    const Orphans orphans = SettleOrphans(job, plan, *state, protection, Removal::kPretend);
    plan.others.insert(plan.others.end(), orphans.reports.begin(), orphans.reports.end());
  }
  const auto inspect = [&](const Task& task, FileReport& report) {
    protection.CheckOutput(task);
    DryRun(task.ToRequest(job, *plan.finder), report);
    EnforceStrict(job, task.options, report);
    report.status = Status::kInspected;
  };
  return RunPlan(plan, job, inspect, {}, [&](const ModelTask& model, FileReport& report) {
    protection.CheckOutput(model.output, model.output_name);
    report.status = Status::kInspected;
  });
}

Report Convert(const Job& job) {
  Plan plan = MakePlan(job);
  return RunConversion(job, plan).report;
}

Report Inspect(const Job& job) {
  Plan plan = MakePlan(job);
  return RunInspection(job, plan);
}

}  // namespace lintex
