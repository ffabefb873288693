#include "plan/targets.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/spelling.h"
#include "options/rules_parser.h"
#include "os/paths.h"
#include "os/status.h"
#include "plan/shard.h"

namespace lintex {
namespace {

// A rules file, or the lack of one, and an input that takes it.
struct ConsultedRules {
  DefinedTargets defined;
  fs::path input;
};

std::vector<ConsultedRules> RulesOfInputs(const Job& job, const FoundInputs& found) {
  std::vector<ConsultedRules> consulted;
  const auto add = [&](const fs::path& input) {
    DefinedTargets defined = found.rules.TargetsFor(input);
    const auto is_same = [&](const ConsultedRules& each) { return each.defined.file == defined.file; };
    if (std::ranges::none_of(consulted, is_same)) consulted.push_back({std::move(defined), input});
  };
  for (const Input& input : found.inputs.images) {
    if (!input.is_excluded) add(input.source.Name());
  }
  for (const PackPart& part : job.pack) {
    if (consulted.empty() && !part.file.empty()) add(part.file);
  }
  // A job without images may still have outputs to prune.
  if (consulted.empty()) {
    const fs::path first = job.inputs.empty() ? job.root / "." : job.inputs[0];
    add(os::IsFolder(first) ? first / kRulesFileName : first);
  }
  return consulted;
}

[[noreturn]] void FailWithoutTarget(const ConsultedRules& rules, std::string_view name) {
  if (rules.defined.file.empty())
    FailUsage("--target {}: {} has no {} at or above it to define targets", name, ToUtf8(rules.input),
              kRulesFileName);
  std::vector<std::string_view> names;
  for (const TargetRule& target : rules.defined.targets) names.push_back(target.name);
  FailUsage("--target {}: {}, the rules file of {}, {}{}", name, ToUtf8(rules.defined.file),
            ToUtf8(rules.input),
            names.empty() ? "has no [target.NAME]" : "has only the targets " + Join(names),
            DidYouMean(name.substr(0, 64), names));
}

// Each with its budget, which is the least that a rules file gives it.
std::map<std::string, std::optional<uint64_t>> ChooseTargets(const Job& job, const FoundInputs& found) {
  if (job.targets.empty()) return {{"", std::nullopt}};
  const std::vector<ConsultedRules> consulted = RulesOfInputs(job, found);
  std::map<std::string, std::optional<uint64_t>> chosen;
  for (const std::string& name : job.targets) {
    if (name != kAllTargets) {
      chosen[name];
      continue;
    }
    for (const ConsultedRules& rules : consulted) {
      if (rules.defined.targets.empty()) FailWithoutTarget(rules, name);
      for (const TargetRule& target : rules.defined.targets) chosen[target.name];
    }
  }
  // An input whose rules lack a target would get that platform's textures wrong without a word.
  for (auto& [name, budget] : chosen) {
    for (const ConsultedRules& rules : consulted) {
      const auto target = std::ranges::find(rules.defined.targets, name, &TargetRule::name);
      if (target == rules.defined.targets.end()) FailWithoutTarget(rules, name);
      if (target->budget) budget = std::min(*target->budget, budget.value_or(UINT64_MAX));
    }
  }
  return chosen;
}

void CheckFoldersDiffer(const JobPlan& whole) {
  std::map<fs::path, std::string_view> owners;
  for (const auto& [job, plan] : whole.targets) {
    if (job.output.empty()) return;
    const auto [owner, is_new] = owners.try_emplace(os::RealPath(job.output), plan.target);
    if (!is_new)
      FailUsage("the targets {} and {} would both write to {}", owner->second, plan.target,
                ToUtf8(owner->first));
  }
}

void PairTwins(JobPlan& whole) {
  using Origin = std::tuple<Source, OutputKind, std::string>;
  std::map<std::pair<Origin, int>, Node*> firsts;
  for (TargetPlan& target : whole.targets) {
    std::map<Origin, int> repeats;  // A job may take one file under several names.
    for (Node* node : target.plan.Nodes()) {
      const Origin origin = {node->origin, node->kind, node->title};
      Node* first = firsts.try_emplace({origin, repeats[origin]++}, node).first->second;
      if (first == node) continue;
      if (!first->twins) first->twins = std::make_shared<Twins>(*first);
      node->twins = first->twins;
    }
  }
}

}  // namespace

JobPlan PlanTargets(const Job& job, OutputPlace place) {
  const auto found = std::make_shared<FoundInputs>(job, OutputFolders::kPassOver);
  const auto chosen = ChooseTargets(job, *found);
  const bool is_file = OutputIsFile(job);
  if (is_file && chosen.size() > 1)
    FailUsage("-o {} is one file, and so takes one target", ToUtf8(job.output));
  JobPlan whole;
  whole.targets.reserve(chosen.size());
  for (const auto& [name, budget] : chosen) {
    Job own = job;
    if (!name.empty() && !is_file && !job.output.empty()) own.output /= PathFromUtf8(name);
    if (!job.budget) own.budget = budget;
    Plan plan = MakePlan(own, found, name, RuleAssemblies::kMake, place);
    whole.targets.push_back({std::move(own), std::move(plan)});
  }
  if (whole.targets.size() > 1) {
    CheckFoldersDiffer(whole);
    PairTwins(whole);
  }
  if (job.shard) KeepShard(*job.shard, whole);
  return whole;
}

}  // namespace lintex
