// The public Convert and Inspect of include/lintex/convert.h.
#include "lintex/convert.h"

#include "run/convert.h"

namespace lintex {

Report Convert(const Job& job) { return RunConversion(job, MakePlan(job)).report; }

Report Inspect(const Job& job) { return RunInspection(job, MakePlan(job)); }

}  // namespace lintex
