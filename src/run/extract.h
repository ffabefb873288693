// `lintex extract`: each face, layer and slice of the inputs as a file.
#pragma once

#include "pipeline/extract.h"
#include "plan/plan.h"

namespace lintex {

// The plan for a job whose output is a folder, whatever it is called.
Plan PlanExtraction(const Job& job);

// A file that exists and would change may have been edited, so it fails its texture unless the job is forced.
// A texture that fails writes none of its files.
Report RunExtraction(const Job& job, const Plan& plan, ExtractLevels levels);

}  // namespace lintex
