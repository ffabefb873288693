// Convert and Inspect for a job that is planned already, so that the caller can look at the plan too.
#pragma once

#include "plan/keys.h"
#include "plan/targets.h"

namespace lintex {

struct Conversion {
  Report report;
  InputReads reads;
};

Conversion RunConversion(const JobPlan& whole);
Report RunInspection(const JobPlan& whole);

}  // namespace lintex
