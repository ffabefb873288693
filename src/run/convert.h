// Convert and Inspect for a job that is planned already, so that the caller can look at the plan too.
#pragma once

#include "plan/keys.h"

namespace lintex {

struct Conversion {
  Report report;
  InputReads reads;
};

Conversion RunConversion(const Job& job, const Plan& plan);
Report RunInspection(const Job& job, const Plan& plan);

}  // namespace lintex
