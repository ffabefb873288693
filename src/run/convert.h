// Convert and Inspect for a job that is planned already, so that the caller can look at the plan too.
#pragma once

#include "plan/plan.h"

namespace lintex {

struct Conversion {
  Report report;
  std::vector<InputReads> reads;  // For each of the plan's tasks.
};

// Both add the orphaned outputs to the plan's other entries.
Conversion RunConversion(const Job& job, Plan& plan);
Report RunInspection(const Job& job, Plan& plan);

}  // namespace lintex
