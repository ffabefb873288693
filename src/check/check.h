// Finding faults in textures, whether sources or cooked by any tool.
#pragma once

#include "pipeline/source/identify.h"
#include "plan/plan.h"

namespace lintex {

// It takes cooked files too, and each file by itself. Throws UsageError as Convert does.
Plan PlanCheck(const Job& job);

// A file with findings is kInspected; only one that cannot be read or given a role is kFailed. The job's
// `strict` is not heeded: see Fails in check/formats.h. Throws UsageError as Convert does.
Report Check(const Job& job, const Plan& plan);

// Decodes the request's pictures and reports them, with all their findings. A cooked one is held to `engine`.
Identified CheckTexture(const CookRequest& request, FileReport& report, Engine engine = Engine::kNone);

}  // namespace lintex
