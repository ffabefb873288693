// Convert and Inspect, with what a build system wants to know beside the report.
#pragma once

#include "batch/depfile.h"

namespace lintex {

struct JobResult {
  Report report;
  std::optional<ShardPart> part;  // If the job is a shard.
  std::string depfile;            // If one was asked for.
};

JobResult RunConversion(const Job& job, const std::optional<DepfileOptions>& depfile);
JobResult RunInspection(const Job& job);

}  // namespace lintex
