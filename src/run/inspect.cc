#include <list>

#include "run/convert.h"
#include "run/node_files.h"
#include "run/schedule.h"
#include "run/target_run.h"
#include "store/orphans.h"

namespace lintex {
namespace {

// Says for one target what Converter would do.
class Inspector {
 public:
  Inspector(const Job& job, const Plan& plan)
      : job_(job), plan_(plan), state_(OpenState(job, plan)), protection_(job, plan, state_.get()) {}

  TargetRun Start() {
    return {job_,
            plan_,
            {.make = std::bind_front(&Inspector::Inspect, this), .finish = [this] { return Finish(); }},
            reports_};
  }

 private:
  void Inspect(const Node& node, FileReport& report) const {
    std::vector<Finding> warnings;
    if (!node.StaysInMemory()) warnings = CheckOutputs(node, protection_, /*is_writing=*/false);
    node.Inspect(job_, plan_, report);
    AddFindings(std::move(warnings), report);
    EnforceStrict(job_, node, report);
    report.status = Status::kInspected;
  }

  std::vector<FileReport> Finish() const {
    Orphans orphans =
        state_ ? SettleOrphans(job_, plan_, reports_, *state_, protection_, Removal::kPretend) : Orphans();
    return WithBudget(job_, reports_, std::move(orphans.reports));
  }

  const Job& job_;
  const Plan& plan_;
  std::unique_ptr<State> state_;
  SourceProtection protection_;
  NodeReports reports_;
};

}  // namespace

Report RunInspection(const JobPlan& whole) {
  std::list<Inspector> inspectors;
  std::vector<TargetRun> runs;
  runs.reserve(whole.targets.size());
  for (const auto& [job, plan] : whole.targets) runs.push_back(inspectors.emplace_back(job, plan).Start());
  return RunGraph(runs);
}

}  // namespace lintex
