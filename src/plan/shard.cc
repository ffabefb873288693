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
  return node->twins ? &node->twins->first() : node;
}

// What goes to one shard.
struct Bundle {
  uint64_t weight = 0;
  std::string_view target;  // Of its leader.
  int shard = 1;
};
using Bundles = std::map<const Node*, Bundle>;  // By their leaders.

void CheckShard(Shard shard) {
  if (!IsValid(shard))
    FailUsage("{}/{} is not K/N with 1 <= K <= N <= {}", shard.index, shard.count, kMaxShards);
}

// Heaviest first, each to the shard that has least so far. This is Graham's "longest processing time" rule,
// whose heaviest shard is within 4/3 of the best split's.
void AssignShards(Bundles& bundles, int count) {
  std::vector<Bundles::value_type*> order;
  for (auto& entry : bundles) order.push_back(&entry);
  std::ranges::sort(order, [](const auto* a, const auto* b) {
    return std::tie(b->second.weight, a->first->output.name, a->second.target) <
           std::tie(a->second.weight, b->first->output.name, b->second.target);
  });
  using Load = std::pair<uint64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (int index = 1; index <= count; ++index) loads.emplace(0, index);
  for (auto* entry : order) {
    auto& [leader, bundle] = *entry;
    // Nodes that clash share an output, so nothing orders them. They fail at once, all in the first shard.
    if (!leader->error.empty()) continue;
    const auto [load, index] = loads.top();
    loads.pop();
    loads.emplace(load + bundle.weight, index);
    bundle.shard = index;
  }
}

// Of all the nodes, so that `merge` can tell shards that had another build, or saw other inputs, rules or
// materials.
Digest IdentifyTarget(const Job& job, const Plan& plan, const Bundles& bundles) {
  const std::vector<const Node*> nodes = plan.Nodes();
  NodeKeys keys(job, plan);
  std::vector<Digest> digests(nodes.size());
  WithThreads(job.threads, [&] {
    ParallelFor(nodes.size(), [&](size_t i) {
      const Bundle& bundle = bundles.at(LeaderOf(nodes[i]));
      digests[i] = DigestOf(fmt::format("{}/{}\n{}\n{}\n{}", plan.target, nodes[i]->output.name,
                                        bundle.weight, bundle.shard, keys.SettingsOf(*nodes[i]).ToHex()));
    });
  });
  // A sum, so that the order of the inputs does not matter.
  const Digest settings = DigestOf(fmt::format("{} {} {}", plan.target, job.strict, job.budget.value_or(0)));
  return std::accumulate(digests.begin(), digests.end(), settings);
}

}  // namespace

void KeepShard(Shard shard, JobPlan& whole) {
  CheckShard(shard);
  Bundles bundles;
  for (const auto& [job, plan] : whole.targets) {
    for (const Node* node : plan.Nodes())
      bundles.try_emplace(LeaderOf(node), Bundle{.target = plan.target}).first->second.weight +=
          WeightOf(*node);
  }
  AssignShards(bundles, shard.count);

  ShardPart& part = whole.part.emplace(ShardPart{shard});
  size_t position = 0;
  const auto place = [&](bool is_here) {
    if (is_here) part.positions.push_back(position);
    ++position;
  };
  Digest identity = 0;
  for (auto& [job, plan] : whole.targets) {
    for (Node* node : plan.Nodes()) node->is_elsewhere = bundles.at(LeaderOf(node)).shard != shard.index;
    identity += IdentifyTarget(job, plan, bundles);
    if (job.budget) part.budgets[plan.target] = *job.budget;
    // A report has the tasks, the other entries, and the other nodes. The first shard has all those entries.
    for (const Task& task : plan.tasks) place(!task.is_elsewhere);
    for (size_t i = 0; i < plan.others.size(); ++i) place(shard.index == 1);
    for (const std::unique_ptr<Node>& node : plan.other_nodes) place(!node->is_elsewhere);
    if (shard.index != 1) plan.others.clear();
  }
  part.job = fmt::format("{:016x}", identity);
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
