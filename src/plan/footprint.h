#pragma once

#include "codecs/decode.h"
#include "plan/task.h"

namespace lintex {

// About the most memory that converting will take, from the headers of the task's files. Never throws.
// What a file's header tells. It leaves a pipe unread, and never throws.
DecodedSize PeekAtHeader(const Source& source, const Limits& limits);

uint64_t EstimateFootprint(const Task& task, const Limits& limits);

}  // namespace lintex
