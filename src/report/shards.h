// The reports of a job that was split, and their joining.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lintex/convert.h"

namespace lintex {

inline constexpr int kMaxShards = 100'000;

inline bool IsValid(Shard shard) {
  return shard.index >= 1 && shard.index <= shard.count && shard.count <= kMaxShards;
}

// What a shard's report says of its part in the whole.
struct ShardPart {
  Shard shard;
  std::string job;  // Equal in all the shards of one job.
  // Where each file stands in the report of the whole job. Orphaned outputs come last, and have no position.
  std::vector<size_t> positions;
  // Of the whole job, which only the merge can judge. By target; a job without targets has one with no name.
  std::map<std::string, uint64_t> budgets;
};

struct ShardReport {
  Report report;
  ShardPart part;
};

// The report that a single run would give. Throws, naming the files, if one cannot be read, if a shard is
// missing or repeated, or if they are not all of one job.
Report MergeReports(const std::vector<std::filesystem::path>& files);

}  // namespace lintex
