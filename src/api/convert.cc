// The public Convert and Inspect of include/lintex/convert.h.
#include "lintex/convert.h"

#include "run/convert.h"

namespace lintex {

Report Convert(const Job& job) { return RunConversion(PlanTargets(job)).report; }

Report Inspect(const Job& job) { return RunInspection(PlanTargets(job)); }

}  // namespace lintex
