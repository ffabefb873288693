#include "run/extract.h"

#include <algorithm>

#include <map>
#include <mutex>
#include "base/spelling.h"
#include "os/file.h"
#include "os/paths.h"
#include "run/schedule.h"
#include "store/protection.h"

namespace lintex {
namespace {

bool WouldChange(const fs::path& path, ByteView bytes) {
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  return stamp && (stamp->size != bytes.size() || !std::ranges::equal(os::ReadFile(path).view(), bytes));
}

// The plan cannot know the names that each texture's faces and layers will take, so clashes show only now.
class NameClaims {
 public:
  explicit NameClaims(const fs::path& folder) : folds_case_(os::FoldsCase(folder)) {}

  void Claim(const fs::path& path, const Task& task) {
    const std::lock_guard lock(mutex_);
    const Task* owner =
        owners_.emplace(folds_case_ ? NameKey(ToUtf8(path)) : ToUtf8(path), &task).first->second;
    if (owner != &task) {
      Fail(
          "{} would also be written from {}; keep both with --keep-extension, or leave one out with "
          "--exclude",
          ToUtf8(path), ToUtf8(owner->MainSource().Name()));
    }
  }

 private:
  bool folds_case_;
  std::mutex mutex_;
  std::map<std::string, const Task*> owners_;
};

}  // namespace

Plan PlanExtraction(const Job& job) {
  Job into_folder = job;
  into_folder.output /= "";
  return MakePlan(into_folder, OutputFolders::kPassOver, RuleAssemblies::kIgnore);
}

Report RunExtraction(const Job& job, const Plan& plan, ExtractLevels levels) {
  const SourceProtection protection(job, plan, nullptr);
  NameClaims claims(job.output);
  return RunPlan(plan, job, [&](const Task& task, FileReport& report) {
    std::vector<std::pair<fs::path, Bytes>> files;
    Extract(task.ToRequest(job, *plan.finder), levels, report, [&](ExtractedFile file) {
      const fs::path path = fs::path(task.output.path).replace_extension() += PathFromUtf8(file.ending);
      claims.Claim(path, task);
      if (protection.IsInput(path))
        Fail("will not write {}, which is one of the inputs; choose another -o", ToUtf8(path));
      if (!job.force && WouldChange(path, file.bytes))
        Fail("{} exists, and holds something else; --force overwrites it", ToUtf8(path));
      files.emplace_back(path, std::move(file.bytes));
    });
    EnforceStrict(job, task, report);
    for (const auto& [path, bytes] : files) os::WriteFile(path, bytes);
    report.output = files.front().first;
    report.status = Status::kConverted;
  });
}

}  // namespace lintex
