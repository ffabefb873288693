#include "run/schedule.h"

#include <mutex>

#include "base/parallel.h"
#include "os/status.h"
#include "run/scheduler.h"
#include "run/target_run.h"

namespace lintex {
namespace {

// Whether it is likely to have work for several threads.
bool IsLarge(const Node& node) {
  constexpr uint64_t kLargeFileBytes = 256 << 10;
  return os::SizeOf(node.MainSource().path).value_or(0) >= kLargeFileBytes;
}

void Attempt(FileReport& report, const std::function<void()>& action) {
  try {
    action();
    return;
  } catch (const std::bad_alloc&) {
    report.error = "out of memory; a lower --memory or fewer --threads leave more for it";
  } catch (const std::exception& error) {
    report.error = error.what();
  }
  report.status = Status::kFailed;
  report.model.reset();
}

// Gathers the entries of the report, and tells the job's caller of each.
class Announcer {
 public:
  Announcer(const Job& job, size_t count) : job_(job), files_(count) {}

  // The last planned entry and all after it are held back until Finish knows the true total.
  void Put(size_t position, FileReport file, const TextureOptions& options) {
    std::erase_if(file.findings,
                  [&](const Finding& finding) { return options.ignore.contains(finding.code); });
    const std::lock_guard lock(mutex_);
    if (position >= files_.size()) files_.resize(position + 1);
    files_[position] = std::move(file);
    done_ + 1 < planned_ ? Tell(position) : held_.push_back(position);
  }

  Report Finish() && {
    for (const size_t position : held_) Tell(position);
    return {std::move(files_)};
  }

 private:
  void Tell(size_t position) {
    ++done_;
    if (job_.on_file) job_.on_file(files_[position], done_, files_.size());
  }

  const Job& job_;
  std::mutex mutex_;
  std::vector<FileReport> files_;
  size_t planned_ = files_.size();
  size_t done_ = 0;
  std::vector<size_t> held_;
};

class GraphRun {
 public:
  explicit GraphRun(std::span<const TargetRun> targets)
      : targets_(targets), job_(targets.front().job), announcer_(job_, ListNodes()) {}

  Report Run() && {
    for (size_t at = 0; at < targets_.size(); ++at) {
      const std::vector<FileReport>& others = targets_[at].plan.others;
      for (size_t i = 0; i < others.size(); ++i)
        AnnounceEntry(targets_[at], first_others_[at] + i, others[i]);
    }
    WithThreads(job_.threads, [&] {
      ParallelFor(nodes_.size(), [&](size_t i) {
        if (!nodes_[i]->StaysInMemory()) TryReuse(*nodes_[i]);
      });
      for (size_t i = nodes_.size(); i-- > 0;) {
        if (nodes_[i]->StaysInMemory()) SettleInMemory(*nodes_[i]);
      }
      RunWhatIsLeft();
    });
    for (const TargetRun& target : targets_) {
      if (!target.actions.finish) continue;
      for (FileReport& file : target.actions.finish()) AnnounceEntry(target, entries_++, std::move(file));
    }
    return std::move(announcer_).Finish();
  }

 private:
  struct Progress {
    const TargetRun* target = nullptr;
    std::optional<size_t> position;  // In the report; none for a node of another shard.
    bool is_to_be_made = true;
    bool has_ended = false;
    size_t followers = 0;  // Those in this run that wait for it and have not ended.
  };
  using Batch = std::vector<const Node*>;  // One node, or twins that run one after another.

  const NodeActions& ActionsFor(const Node& node) const { return progress_.at(&node).target->actions; }
  FileReport& ReportOf(const Node& node) const { return progress_.at(&node).target->reports.at(&node); }

  // Returns how many entries the report has for them and for the plans' others.
  size_t ListNodes() {
    for (const TargetRun& target : targets_) ListNodesOf(target);
    return entries_;
  }

  void ListNodesOf(const TargetRun& target) {
    const Plan& plan = target.plan;
    const std::vector<const Node*> all = plan.Nodes();
    for (size_t i = 0; i <= all.size(); ++i) {
      if (i == plan.tasks.size())
        first_others_.push_back(std::exchange(entries_, entries_ + plan.others.size()));
      if (i < all.size() && !all[i]->is_elsewhere) progress_[all[i]].position = entries_++;
    }
    for (size_t i = all.size(); i-- > 0;) {
      if (!progress_.contains(all[i])) continue;
      for (const Node* awaited : all[i]->waits_for) ++progress_[awaited].followers;
    }
    for (const Node* node : all) {
      if (!progress_.contains(node)) continue;
      nodes_.push_back(node);
      progress_[node].target = &target;
      target.reports[node] = {.input = node->MainSource().Name(),
                              .output = node->output.path,
                              .findings = node->findings,
                              .error = node->error};
    }
  }

  void AnnounceEntry(const TargetRun& target, size_t position, FileReport file) {
    TextureOptions options;
    Attempt(file, [&] {
      options = target.plan.OptionsFor(file.input, job_);
      EnforceStrict(job_, options, file);
    });
    file.target = target.plan.target;
    announcer_.Put(position, std::move(file), options);
  }

  void TryReuse(const Node& node) {
    Progress& progress = progress_.at(&node);
    FileReport& report = ReportOf(node);
    progress.is_to_be_made = false;
    if (node.error.empty()) {
      Attempt(report, [&] {
        const bool is_reused = ActionsFor(node).reuse && ActionsFor(node).reuse(node, report);
        EnforceStrict(job_, node, report);
        progress.is_to_be_made = !is_reused;
      });
    }
    // One that waits must still learn whether the others fail.
    if (!progress.is_to_be_made && node.waits_for.empty()) End(node);
  }

  void SettleInMemory(const Node& node) {
    const bool is_needed = std::ranges::any_of(node.awaited_by, [&](const Node* follower) {
      return progress_.contains(follower) && progress_.at(follower).is_to_be_made;
    });
    if (is_needed && node.error.empty()) return;
    FileReport& report = ReportOf(node);
    progress_.at(&node).is_to_be_made = false;
    if (!node.error.empty()) return;
    report.status = Status::kInspected;
    Attempt(report, [&] {
      if (ActionsFor(node).reuse && ActionsFor(node).reuse(node, report)) EnforceStrict(job_, node, report);
    });
  }

  // Each comes after those that it waits for, since only nodes that wait for nothing move forward.
  std::vector<Batch> BatchWhatIsLeft() const {
    std::vector<Batch> batches;
    std::map<const Twins*, size_t> batch_of;
    for (const Node* node : nodes_) {
      const Progress& progress = progress_.at(node);
      if (progress.has_ended) continue;
      const bool may_share = node->twins && node->waits_for.empty() && progress.is_to_be_made;
      const size_t at =
          may_share ? batch_of.try_emplace(node->twins.get(), batches.size()).first->second : batches.size();
      if (at == batches.size()) batches.emplace_back();
      batches[at].push_back(node);
    }
    return batches;
  }

  void RunWhatIsLeft() {
    const std::vector<Batch> left = BatchWhatIsLeft();
    if (left.size() == 1) {
      const std::jthread starter =
          job_.threads == 0 && IsLarge(*left[0][0]) ? StartThreadsAhead() : std::jthread();
      return RunBatch(left[0]);
    }
    if (left.empty()) return;
    std::map<const Node*, size_t> step_of;
    std::vector<ScheduledStep> steps(left.size());
    for (size_t i = 0; i < left.size(); ++i) {
      for (const Node* node : left[i]) {
        step_of[node] = i;
        steps[i].holds_result |= node->StaysInMemory();
        for (const Node* awaited : node->waits_for) {
          if (step_of.contains(awaited)) steps[step_of[awaited]].followers.push_back(i);
        }
      }
    }
    ParallelFor(left.size(), [&](size_t i) {
      for (const Node* node : left[i]) {
        if (progress_.at(node).is_to_be_made)
          steps[i].memory = std::max(steps[i].memory, node->Footprint(job_.limits));
      }
    });
    RunSteps(steps, job_.memory, [&](size_t i) { RunBatch(left[i]); });
  }

  void RunBatch(const Batch& batch) {
    if (batch.size() == 1) return Step(*batch[0]);
    batch[0]->twins->StartKeeping();
    for (const Node* node : batch) Step(*node);
    batch[0]->twins->StopKeeping();
  }

  void Step(const Node& node) {
    FileReport& report = ReportOf(node);
    Attempt(report, [&] {
      if (!report.error.empty()) return;
      const bool is_to_be_made = progress_.at(&node).is_to_be_made;
      if (is_to_be_made && job_.is_cancelled && job_.is_cancelled()) Fail("the job was cancelled");
      for (const Node* awaited : node.waits_for) {
        const FileReport& image = ReportOf(*awaited);
        if (image.status == Status::kFailed)
          Fail("it is not written, since its image {} failed", ToUtf8(image.input.filename()));
      }
      if (is_to_be_made) ActionsFor(node).make(node, report);
    });
    End(node);
  }

  void End(const Node& node) {
    progress_.at(&node).has_ended = true;
    // What became of a transient node is known only once those that take its bytes have ended.
    if (!node.is_transient) Announce(node);
    for (const Node* awaited : node.waits_for) {
      if (const std::lock_guard lock(mutex_); --progress_.at(awaited).followers > 0) continue;
      if (ActionsFor(node).release) ActionsFor(node).release(*awaited);
      if (awaited->is_transient) Announce(*awaited);
    }
  }

  void Announce(const Node& node) {
    const Progress& progress = progress_.at(&node);
    if (!progress.position) return;
    FileReport file = ReportOf(node);
    file.target = progress.target->plan.target;
    for (std::string* text : {&file.reason, &file.error}) {
      if (!node.title.empty() && !text->empty() && !text->starts_with(node.title))
        text->insert(0, node.title + ": ");
    }
    const auto has_failed = [&](const Node* follower) {
      return progress_.contains(follower) && ReportOf(*follower).status == Status::kFailed;
    };
    if (node.is_transient && file.status == Status::kConverted &&
        std::ranges::all_of(node.awaited_by, has_failed))
      file.status = Status::kInspected;
    const TextureOptions& options = node.OptionsFor(file.role);
    announcer_.Put(*progress.position, std::move(file), options);
  }

  std::span<const TargetRun> targets_;
  const Job& job_;                  // For what the jobs of all targets have in common.
  std::vector<const Node*> nodes_;  // Those of this shard, and those that they wait for.
  std::map<const Node*, Progress> progress_;
  std::vector<size_t> first_others_;  // For each target, the position of its plan's first other entry.
  size_t entries_ = 0;
  std::mutex mutex_;  // For Progress::followers.
  Announcer announcer_;
};

}  // namespace

void EnforceStrict(const Job& job, const TextureOptions& options, const FileReport& report) {
  for (const Finding& finding : report.findings) {
    if (job.strict && finding.level != Severity::kNote && !options.ignore.contains(finding.code))
      Fail("under --strict, the warning {} fails it", finding.code);
  }
}

void EnforceStrict(const Job& job, const Node& node, const FileReport& report) {
  EnforceStrict(job, node.OptionsFor(report.role), report);
}

Report RunGraph(std::span<const TargetRun> targets) { return GraphRun(targets).Run(); }

Report RunPlan(const Plan& plan, const Job& job,
               const std::function<void(const Task&, FileReport&)>& action) {
  NodeReports reports;
  const auto make = [&](const Node& node, FileReport& report) {
    action(dynamic_cast<const Task&>(node), report);
  };
  return RunGraph(std::array{TargetRun{job, plan, {.make = make}, reports}});
}

Report RunTasks(const JobPlan& whole,
                const std::function<void(const TargetPlan&, const Task&, FileReport&)>& action) {
  std::vector<NodeReports> of_targets(whole.targets.size());
  std::vector<TargetRun> runs;
  for (const TargetPlan& target : whole.targets) {
    NodeReports& reports = of_targets[runs.size()];
    const auto make = [&](const Node& node, FileReport& report) {
      action(target, dynamic_cast<const Task&>(node), report);
    };
    const auto finish = [&] { return WithBudget(target.job, reports, {}); };
    runs.push_back({target.job, target.plan, {.make = make, .finish = finish}, reports});
  }
  return RunGraph(runs);
}

}  // namespace lintex
