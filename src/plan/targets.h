// A job is one plan for each target of the rules that it builds.
#pragma once

#include "plan/plan.h"
#include "report/shards.h"

namespace lintex {

struct TargetPlan {
  Job job;  // With the target's own output and budget.
  Plan plan;
};

struct JobPlan {
  std::vector<TargetPlan>
      targets;                    // In the order of their names. A job without targets has one with no name.
  std::optional<ShardPart> part;  // If the job is a shard.
};

// Throws UsageError if the job or a rules file cannot be understood.
JobPlan PlanTargets(const Job& job, OutputPlace place = OutputPlace::kDisk);

}  // namespace lintex
