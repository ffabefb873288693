// Outputs whose source is gone.
#pragma once

#include "plan/plan.h"
#include "store/protection.h"
#include "store/state.h"

namespace lintex {

struct Orphans {
  std::vector<FileReport> reports;
  std::set<std::string> settled;  // The outputs whose records are no longer needed.
};

enum class Removal { kPretend, kReal };

// Reports them, and removes them if the job prunes. Only a file that came from the job's own inputs, is still
// as lintex wrote it, and lies apart from the sources is ever removed.
Orphans SettleOrphans(const Job& job, const Plan& plan, const State& state,
                      const SourceProtection& protection, Removal removal);

// Removes the temporary files that killed runs left in the folders that the plan writes to.
void RemoveOldTempFiles(const Plan& plan, const Job& job);

}  // namespace lintex
