// What converting and inspecting one target have in common.
#pragma once

#include <memory>

#include "plan/plan.h"
#include "state/state.h"

namespace lintex {

// Null unless the job has an output folder.
std::unique_ptr<State> OpenState(const Job& job, const Plan& plan);

void AddFindings(std::vector<Finding> more, FileReport& report);

// The entries that follow those of the nodes.
std::vector<FileReport> WithBudget(const Job& job, const NodeReports& nodes, std::vector<FileReport> entries);

}  // namespace lintex
