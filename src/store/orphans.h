// Outputs that the job would no longer make: their source is gone, or their rule, or their model has dropped
// them.
#pragma once

#include "plan/plan.h"
#include "state/state.h"
#include "store/protection.h"

namespace lintex {

struct Orphans {
  std::vector<FileReport> reports;
  std::set<std::string> settled;  // The outputs whose records are no longer needed.
};

enum class Removal { kPretend, kReal };

// After a run, reports them, and removes them if the job prunes. Only a file that came from the job's own
// inputs, is still as lintex wrote it, lies apart from the sources, and is needed by no model is ever
// removed. It also warns of the models that the run has left broken.
Orphans SettleOrphans(const Job& job, const Plan& plan, const NodeReports& nodes, const State& state,
                      const SourceProtection& protection, Removal removal);

// Removes the temporary files that killed runs left in the folders that the plan writes to.
void RemoveOldTempFiles(const Plan& plan, const Job& job);

}  // namespace lintex
