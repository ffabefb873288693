#pragma once

#include "plan/task.h"

namespace lintex {

// About the most memory that converting will take, from the headers of the task's files. Never throws.
// What the first bytes of a file tell; no texels if they tell nothing. Never throws.
DecodedSize PeekAtHeader(const Source& source);

uint64_t EstimateFootprint(const Task& task, const Limits& limits);

}  // namespace lintex
