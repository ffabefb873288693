#pragma once

#include "plan/task.h"

namespace lintex {

// About the most memory that converting will take, from the headers of the task's files. Never throws.
uint64_t EstimateFootprint(const Task& task, const Limits& limits);

}  // namespace lintex
