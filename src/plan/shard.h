// Splitting a job among machines that do not talk to each other.
#pragma once

#include "plan/targets.h"

namespace lintex {

// Marks the nodes of all other shards as elsewhere. The split depends only on the names of the outputs below
// their folder and on the sizes of the sources. Throws UsageError if there is no such shard.
void KeepShard(Shard shard, JobPlan& whole);

// "K/N". Throws UsageError.
Shard ParseShard(std::string_view text);

}  // namespace lintex
