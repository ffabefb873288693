// Finding faults in textures, whether sources or cooked by any tool.
#pragma once

#include "batch/prepare.h"

namespace lintex {

// A file with findings is kInspected; only one that cannot be read or given a role is kFailed. The job's
// `strict` is not heeded: see Fails in check/formats.h. Throws UsageError as Convert does.
Report Check(const Job& job);

// Decodes the task's sources and reports them, with all their findings.
Identified CheckTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report);

}  // namespace lintex
