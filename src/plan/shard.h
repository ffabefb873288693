// Splitting a job among machines that do not talk to each other.
#pragma once

#include "plan/plan.h"

namespace lintex {

// Marks the nodes of all other shards as elsewhere. The split depends only on the names of the outputs below
// their folder and on the sizes of the sources. Throws UsageError if there is no such shard.
void KeepShard(const Job& job, Shard shard, Plan& plan);

// "K/N". Throws UsageError.
Shard ParseShard(std::string_view text);

}  // namespace lintex
