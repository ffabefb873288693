#include "plan/shard.h"

#include <numeric>
#include <queue>

#include "base/parallel.h"
#include "base/version.h"
#include "store/digest.h"

namespace lintex {
namespace {

// Every texture costs something, however small its file.
constexpr uint64_t kLeastWeight = 4096;

uint64_t WeightOf(const Task& task) {
  uint64_t weight = kLeastWeight;
  for (const auto& [slot, source] : task.inputs) {
    if (slot != InputSlot::kPicture) continue;
    std::error_code error;
    const uint64_t size =
        source.embedded != nullptr ? source.embedded->range.size : fs::file_size(source.path, error);
    if (!error) weight += size;
  }
  return weight;
}

void CheckShard(Shard shard) {
  if (!IsValid(shard))
    FailUsage("{}/{} is not K/N with 1 <= K <= N <= {}", shard.index, shard.count, kMaxShards);
}

// The shard of each task: heaviest first, each to the shard that has least so far. This is Graham's "longest
// processing time" rule, whose heaviest shard is within 4/3 of the best split's.
std::vector<int> AssignShards(const std::vector<Task>& tasks, const std::vector<uint64_t>& weights,
                              int count) {
  std::vector<size_t> order(tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return std::tie(weights[b], tasks[a].output_name) < std::tie(weights[a], tasks[b].output_name);
  });
  using Load = std::pair<uint64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (int index = 1; index <= count; ++index) loads.emplace(0, index);
  std::vector<int> shards(tasks.size(), 1);
  for (const size_t task : order) {
    // Tasks that collide share an output, so nothing orders them. They fail at once, all in the first shard.
    if (!tasks[task].error.empty()) continue;
    const auto [load, index] = loads.top();
    loads.pop();
    loads.emplace(load + weights[task], index);
    shards[task] = index;
  }
  return shards;
}

}  // namespace

void KeepShard(const Job& job, Shard shard, Plan& plan) {
  CheckShard(shard);
  std::vector<Task> all = std::exchange(plan.tasks, {});
  std::vector<uint64_t> weights(all.size());
  std::transform(all.begin(), all.end(), weights.begin(), WeightOf);
  const std::vector<int> shards = AssignShards(all, weights, shard.count);

  // Of all the tasks, so that `merge` can tell shards that saw other inputs, rules or materials.
  std::vector<Digest> digests(all.size());
  WithThreads(job.threads, [&] {
    ParallelFor(all.size(), [&](size_t i) {
      digests[i] = DigestOf(fmt::format("{}\n{}\n{}\n{}", all[i].output_name, weights[i], shards[i],
                                        all[i].Fingerprint(*plan.finder)));
    });
  });
  const Digest settings =
      DigestOf(fmt::format("{} {} {} {}", Version(), job.strict, job.limits.side, job.limits.texels));
  // A sum, so that the order of the inputs does not matter.
  ShardPart& part = plan.part.emplace(
      ShardPart{shard, fmt::format("{:016x}", std::accumulate(digests.begin(), digests.end(), settings))});
  for (size_t i = 0; i < all.size(); ++i) {
    if (shards[i] == shard.index) part.positions.push_back(i);
    (shards[i] == shard.index ? plan.tasks : plan.elsewhere).push_back(std::move(all[i]));
  }
  if (shard.index != 1) plan.others.clear();
  for (size_t i = 0; i < plan.others.size(); ++i) part.positions.push_back(all.size() + i);
}

Shard ParseShard(std::string_view text) {
  const std::vector<std::string_view> parts = Split(text, '/');
  if (parts.size() != 2) FailUsage("'{}' is not K/N, such as 1/4", text);
  const Shard shard = {static_cast<int>(ParseIntegerIn(parts[0], 1, kMaxShards)),
                       static_cast<int>(ParseIntegerIn(parts[1], 1, kMaxShards))};
  CheckShard(shard);
  return shard;
}

}  // namespace lintex
