// Taking the nodes of a plan through a run, and making its report.
#pragma once

#include <functional>

#include "plan/targets.h"

namespace lintex {

// Each fills in the node's report with its status. What one throws fails that node and those that wait for
// it. Only `make` is needed.
struct NodeActions {
  // Returns true if it could complete the report without the node being made. For a node that stays in memory
  // it is called last, and only if no node that waits for it is to be made.
  std::function<bool(const Node&, FileReport&)> reuse;
  std::function<void(const Node&, FileReport&)> make;
  // Called once all that wait for the node have ended.
  std::function<void(const Node&)> release;
  // Called once all nodes have ended. Gives further entries for the report.
  std::function<std::vector<FileReport>()> finish;
};

// One target's share of a run. `reports` is for the actions, which may read that of any node that has ended.
struct TargetRun {
  const Job& job;
  const Plan& plan;
  NodeActions actions;
  NodeReports& reports;
};

// For each target, the report lists the tasks, the plan's other entries and the other nodes, without those of
// other shards. Then comes what each `finish` gave. Findings that the job or a rule ignores are left out.
Report RunGraph(std::span<const TargetRun> targets);

// For commands that look only at tasks, and keep no state.
Report RunPlan(const Plan& plan, const Job& job, const std::function<void(const Task&, FileReport&)>& action);
// This one also holds each target to its budget.
Report RunTasks(const JobPlan& whole,
                const std::function<void(const TargetPlan&, const Task&, FileReport&)>& action);

// Under `strict`, throws if there is a warning that the texture's options do not ignore.
void EnforceStrict(const Job& job, const TextureOptions& options, const FileReport& report);
void EnforceStrict(const Job& job, const Node& node, const FileReport& report);

}  // namespace lintex
