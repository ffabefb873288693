#include "batch/extract.h"

#include <algorithm>

#include "batch/protection.h"
#include "batch/schedule.h"
#include "os/file.h"

namespace lintex {
namespace {

bool WouldChange(const fs::path& path, ByteView bytes) {
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  return stamp && (stamp->size != bytes.size() || !std::ranges::equal(os::ReadFile(path).view(), bytes));
}

}  // namespace

Plan PlanExtraction(const Job& job) {
  Job into_folder = job;
  into_folder.output /= "";
  return MakePlan(into_folder, OutputFolders::kPassOver, RuleAssemblies::kIgnore);
}

Report RunExtraction(const Job& job, const Plan& plan, ExtractLevels levels) {
  const SourceProtection protection(job, plan, nullptr);
  return RunPlan(plan, job, [&](const Task& task, FileReport& report) {
    std::vector<std::pair<fs::path, Bytes>> files;
    Extract(task.ToRequest(job, *plan.finder), levels, report, [&](ExtractedFile file) {
      const fs::path path = fs::path(task.output).replace_extension() += PathFromUtf8(file.ending);
      if (protection.IsInput(path))
        Fail("will not write {}, which is one of the inputs; choose another -o", ToUtf8(path));
      if (!job.force && WouldChange(path, file.bytes))
        Fail("{} exists, and holds something else; --force overwrites it", ToUtf8(path));
      files.emplace_back(path, std::move(file.bytes));
    });
    EnforceStrict(job, task.options, report);
    for (const auto& [path, bytes] : files) os::WriteFile(path, bytes);
    report.output = files.front().first;
    report.status = Status::kConverted;
  });
}

}  // namespace lintex
