// Running a plan's tasks side by side, within the job's threads and memory.
#pragma once

#include <functional>

#include "plan/plan.h"

namespace lintex {

// Does one task, filling in the report and its status. What it throws fails that task alone.
using TaskAction = std::function<void(const Task&, FileReport&)>;

// Returns true if it could complete the report without the task being done.
using TaskShortcut = std::function<bool(const Task&, FileReport&)>;

// Likewise for a model, once none of its textures has failed. Models are done one at a time.
using ModelAction = std::function<void(const ModelTask&, FileReport&)>;

// The report lists the tasks in the plan's order, then the plan's other entries, then its models. Findings
// that the job or a rule ignores are left out.
Report RunPlan(const Plan& plan, const Job& job, const TaskAction& action, const TaskShortcut& shortcut = {},
               const ModelAction& model_action = {});

// Under `strict`, throws if there is a warning that the texture's options do not ignore.
void EnforceStrict(const Job& job, const TextureOptions& options, const FileReport& report);

}  // namespace lintex
