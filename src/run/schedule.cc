#include "run/schedule.h"

#include <mutex>

#include "base/parallel.h"
#include "os/status.h"
#include "run/scheduler.h"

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
  GraphRun(const Plan& plan, const Job& job, const NodeActions& actions, NodeReports& reports)
      : plan_(plan), job_(job), actions_(actions), reports_(reports), announcer_(job, ListNodes()) {}

  Report Run() && {
    for (size_t i = 0; i < plan_.others.size(); ++i) AnnounceEntry(first_other_ + i, plan_.others[i]);
    WithThreads(job_.threads, [&] {
      ParallelFor(nodes_.size(), [&](size_t i) {
        if (!nodes_[i]->StaysInMemory()) TryReuse(*nodes_[i]);
      });
      for (size_t i = nodes_.size(); i-- > 0;) {
        if (nodes_[i]->StaysInMemory()) SettleInMemory(*nodes_[i]);
      }
      RunWhatIsLeft();
    });
    if (actions_.finish) {
      for (FileReport& file : actions_.finish()) AnnounceEntry(entries_++, std::move(file));
    }
    return std::move(announcer_).Finish();
  }

 private:
  struct Progress {
    std::optional<size_t> position;  // In the report; none for a node of another shard.
    bool is_to_be_made = true;
    bool has_ended = false;
    size_t followers = 0;  // Those in this run that wait for it and have not ended.
  };

  // Returns how many entries the report has for them and for the plan's others.
  size_t ListNodes() {
    const std::vector<const Node*> all = plan_.Nodes();
    for (size_t i = 0; i <= all.size(); ++i) {
      if (i == plan_.tasks.size()) first_other_ = std::exchange(entries_, entries_ + plan_.others.size());
      if (i < all.size() && !all[i]->is_elsewhere) progress_[all[i]].position = entries_++;
    }
    for (size_t i = all.size(); i-- > 0;) {
      if (!progress_.contains(all[i])) continue;
      for (const Node* awaited : all[i]->waits_for) ++progress_[awaited].followers;
    }
    for (const Node* node : all) {
      if (!progress_.contains(node)) continue;
      nodes_.push_back(node);
      reports_[node] = {.input = node->MainSource().Name(),
                        .output = node->output.path,
                        .findings = node->findings,
                        .error = node->error};
    }
    return entries_;
  }

  void AnnounceEntry(size_t position, FileReport file) {
    TextureOptions options;
    Attempt(file, [&] {
      options = plan_.OptionsFor(file.input, job_);
      EnforceStrict(job_, options, file);
    });
    announcer_.Put(position, std::move(file), options);
  }

  void TryReuse(const Node& node) {
    Progress& progress = progress_.at(&node);
    FileReport& report = reports_.at(&node);
    progress.is_to_be_made = false;
    if (node.error.empty()) {
      Attempt(report, [&] {
        const bool is_reused = actions_.reuse && actions_.reuse(node, report);
        EnforceStrict(job_, node.options, report);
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
    FileReport& report = reports_.at(&node);
    progress_.at(&node).is_to_be_made = false;
    if (!node.error.empty()) return;
    report.status = Status::kInspected;
    Attempt(report, [&] {
      if (actions_.reuse && actions_.reuse(node, report)) EnforceStrict(job_, node.options, report);
    });
  }

  void RunWhatIsLeft() {
    std::vector<const Node*> left = nodes_;
    std::erase_if(left, [&](const Node* node) { return progress_.at(node).has_ended; });
    if (left.size() == 1) {
      const std::jthread starter =
          job_.threads == 0 && IsLarge(*left[0]) ? StartThreadsAhead() : std::jthread();
      return Step(*left[0]);
    }
    if (left.empty()) return;
    std::map<const Node*, size_t> step_of;
    std::vector<ScheduledStep> steps(left.size());
    for (size_t i = 0; i < left.size(); ++i) {
      step_of[left[i]] = i;
      steps[i].holds_result = left[i]->StaysInMemory();
      for (const Node* awaited : left[i]->waits_for) {
        if (step_of.contains(awaited)) steps[step_of[awaited]].followers.push_back(i);
      }
    }
    ParallelFor(left.size(), [&](size_t i) {
      if (progress_.at(left[i]).is_to_be_made) steps[i].memory = left[i]->Footprint(job_.limits);
    });
    RunSteps(steps, job_.memory, [&](size_t i) { Step(*left[i]); });
  }

  void Step(const Node& node) {
    FileReport& report = reports_.at(&node);
    Attempt(report, [&] {
      if (!report.error.empty()) return;
      for (const Node* awaited : node.waits_for) {
        const FileReport& image = reports_.at(awaited);
        if (image.status == Status::kFailed)
          Fail("it is not written, since its image {} failed", ToUtf8(image.input.filename()));
      }
      if (progress_.at(&node).is_to_be_made) actions_.make(node, report);
    });
    End(node);
  }

  void End(const Node& node) {
    progress_.at(&node).has_ended = true;
    // What became of a transient node is known only once those that take its bytes have ended.
    if (!node.is_transient) Announce(node);
    for (const Node* awaited : node.waits_for) {
      if (const std::lock_guard lock(mutex_); --progress_.at(awaited).followers > 0) continue;
      if (actions_.release) actions_.release(*awaited);
      if (awaited->is_transient) Announce(*awaited);
    }
  }

  void Announce(const Node& node) {
    const std::optional<size_t> position = progress_.at(&node).position;
    if (!position) return;
    FileReport file = reports_.at(&node);
    for (std::string* text : {&file.reason, &file.error}) {
      if (!node.title.empty() && !text->empty() && !text->starts_with(node.title))
        text->insert(0, node.title + ": ");
    }
    const auto has_failed = [&](const Node* follower) {
      return progress_.contains(follower) && reports_.at(follower).status == Status::kFailed;
    };
    if (node.is_transient && file.status == Status::kConverted &&
        std::ranges::all_of(node.awaited_by, has_failed))
      file.status = Status::kInspected;
    announcer_.Put(*position, std::move(file), node.options);
  }

  const Plan& plan_;
  const Job& job_;
  const NodeActions& actions_;
  NodeReports& reports_;
  std::vector<const Node*> nodes_;  // Those of this shard, and those that they wait for.
  std::map<const Node*, Progress> progress_;
  size_t first_other_ = 0;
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

Report RunGraph(const Plan& plan, const Job& job, const NodeActions& actions, NodeReports& reports) {
  return GraphRun(plan, job, actions, reports).Run();
}

Report RunPlan(const Plan& plan, const Job& job,
               const std::function<void(const Task&, FileReport&)>& action) {
  NodeReports reports;
  const auto make = [&](const Node& node, FileReport& report) {
    action(dynamic_cast<const Task&>(node), report);
  };
  return RunGraph(plan, job, {.make = make}, reports);
}

}  // namespace lintex
