#include "run/target_run.h"

#include "report/budget.h"

namespace lintex {

void AddFindings(std::vector<Finding> more, FileReport& report) {
  std::ranges::move(more, std::back_inserter(report.findings));
}

std::vector<FileReport> WithBudget(const Job& job, const NodeReports& nodes,
                                   std::vector<FileReport> entries) {
  if (!job.budget || job.shard) return entries;
  std::vector<const FileReport*> files;
  for (const auto& entry : nodes) files.push_back(&entry.second);
  if (std::optional<FileReport> excess = JudgeBudget(files, *job.budget))
    entries.push_back(std::move(*excess));
  return entries;
}

std::unique_ptr<State> OpenState(const Job& job, const Plan& plan) {
  if (!plan.output_is_file && !job.output.empty()) return std::make_unique<State>(job.output);
  if (job.prune) FailUsage("--prune needs an output folder");
  return nullptr;
}

}  // namespace lintex
