#include "plan/shard.h"

#include <numeric>
#include <queue>

#include "base/parallel.h"
#include "os/status.h"
#include "plan/keys.h"

namespace lintex {
namespace {

// Every node costs something, however small its files.
constexpr uint64_t kLeastWeight = 4096;

uint64_t WeightOf(const Node& node) {
  uint64_t weight = kLeastWeight;
  for (const auto& [slot, source] : node.inputs) {
    if (slot != InputSlot::kPicture) continue;
    weight += source.embedded != nullptr ? source.embedded->range.size : os::SizeOf(source.path).value_or(0);
  }
  return weight;
}

// A node that only one other waits for goes with that one, and so is made only once. One that several wait
// for does not tie them all to one shard.
const Node* LeaderOf(const Node* node) {
  while (node->awaited_by.size() == 1 || (node->is_transient && !node->awaited_by.empty()))
    node = node->awaited_by.front();
  return node;
}

void CheckShard(Shard shard) {
  if (!IsValid(shard))
    FailUsage("{}/{} is not K/N with 1 <= K <= N <= {}", shard.index, shard.count, kMaxShards);
}

// The shard of each leader: heaviest first, each to the shard that has least so far. This is Graham's
// "longest processing time" rule, whose heaviest shard is within 4/3 of the best split's.
std::map<const Node*, int> AssignShards(const std::map<const Node*, uint64_t>& weights, int count) {
  std::vector<std::pair<const Node*, uint64_t>> order(weights.begin(), weights.end());
  std::ranges::sort(order, [](const auto& a, const auto& b) {
    return std::tie(b.second, a.first->output.name) < std::tie(a.second, b.first->output.name);
  });
  using Load = std::pair<uint64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (int index = 1; index <= count; ++index) loads.emplace(0, index);
  std::map<const Node*, int> shards;
  for (const auto& [leader, weight] : order) {
    // Nodes that clash share an output, so nothing orders them. They fail at once, all in the first shard.
    shards[leader] = 1;
    if (!leader->error.empty()) continue;
    const auto [load, index] = loads.top();
    loads.pop();
    loads.emplace(load + weight, index);
    shards[leader] = index;
  }
  return shards;
}

// Of all the nodes, so that `merge` can tell shards that had another build, or saw other inputs, rules or
// materials.
std::string IdentifyJob(const Job& job, const Plan& plan, const std::map<const Node*, uint64_t>& weights,
                        const std::map<const Node*, int>& shards) {
  const std::vector<const Node*> nodes = plan.Nodes();
  NodeKeys keys(job, plan);
  std::vector<Digest> digests(nodes.size());
  WithThreads(job.threads, [&] {
    ParallelFor(nodes.size(), [&](size_t i) {
      const Node* leader = LeaderOf(nodes[i]);
      digests[i] = DigestOf(fmt::format("{}\n{}\n{}\n{}", nodes[i]->output.name, weights.at(leader),
                                        shards.at(leader), keys.SettingsOf(*nodes[i]).ToHex()));
    });
  });
  // A sum, so that the order of the inputs does not matter.
  const Digest settings = DigestOf(fmt::format("{} {}", job.strict, job.budget.value_or(0)));
  return fmt::format("{:016x}", std::accumulate(digests.begin(), digests.end(), settings));
}

}  // namespace

void KeepShard(const Job& job, Shard shard, Plan& plan) {
  CheckShard(shard);
  const std::vector<Node*> nodes = plan.Nodes();
  std::map<const Node*, uint64_t> weights;
  for (const Node* node : nodes) weights[LeaderOf(node)] += WeightOf(*node);
  const std::map<const Node*, int> shards = AssignShards(weights, shard.count);
  for (Node* node : nodes) node->is_elsewhere = shards.at(LeaderOf(node)) != shard.index;

  // A report has the tasks, the other entries, and the other nodes. The first shard has all those entries.
  ShardPart& part =
      plan.part.emplace(ShardPart{shard, IdentifyJob(job, plan, weights, shards), {}, job.budget});
  size_t position = 0;
  const auto place = [&](bool is_here) {
    if (is_here) part.positions.push_back(position);
    ++position;
  };
  for (const Task& task : plan.tasks) place(!task.is_elsewhere);
  for (size_t i = 0; i < plan.others.size(); ++i) place(shard.index == 1);
  for (const std::unique_ptr<Node>& node : plan.other_nodes) place(!node->is_elsewhere);
  if (shard.index != 1) plan.others.clear();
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
