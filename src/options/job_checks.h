// The valid ranges of a job's own values, for the command line and the library alike.
#pragma once

#include "lintex/convert.h"

namespace lintex {

inline constexpr int kMaxThreads = 1024;

// Throws UsageError, naming the value. Includes ValidateOptions. The shard is checked where the job is split.
void ValidateJob(const Job& job);

// The part of it for callers that have no job.
void ValidateLimits(const Limits& limits);

}  // namespace lintex
