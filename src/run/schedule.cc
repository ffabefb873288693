#include "run/schedule.h"

#include <oneapi/tbb/task_group.h>

#include <mutex>
#include <numeric>

#include "base/parallel.h"
#include "options/option_table.h"
#include "plan/footprint.h"

namespace lintex {
namespace {

// Starts the largest tasks first, so that no core idles at the end. No thread ever waits for memory: a task
// that ends starts those that now fit, and meanwhile free threads help with the bands of those in flight.
class Scheduler {
 public:
  Scheduler(std::vector<uint64_t> costs, uint64_t memory, std::function<void(size_t)> run)
      : costs_(std::move(costs)), order_(costs_.size()), memory_(memory), run_(std::move(run)) {
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](size_t a, size_t b) { return costs_[a] > costs_[b]; });
  }

  void Run() {
    {
      const std::lock_guard lock(mutex_);
      StartWhatFits();
    }
    group_.wait();
  }

 private:
  void StartWhatFits() {
    while (next_ < order_.size() &&
           (running_ == 0 || (running_ < threads_ && in_flight_ + costs_[order_[next_]] <= memory_))) {
      const size_t task = order_[next_++];
      ++running_;
      in_flight_ += costs_[task];
      group_.run([this, task] {
        run_(task);
        const std::lock_guard lock(mutex_);
        --running_;
        in_flight_ -= costs_[task];
        StartWhatFits();
      });
    }
  }

  std::vector<uint64_t> costs_;
  std::vector<size_t> order_;
  uint64_t memory_;
  std::function<void(size_t)> run_;
  int threads_ = ThreadCount();
  tbb::task_group group_;
  std::mutex mutex_;
  size_t next_ = 0;
  int running_ = 0;
  uint64_t in_flight_ = 0;
};

// Whether it is likely to have work for several threads.
bool IsLarge(const Task& task) {
  constexpr uintmax_t kLargeFileBytes = 256 << 10;
  std::error_code error;
  return fs::file_size(task.MainSource().path, error) >= kLargeFileBytes && !error;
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
}

// For an entry that has findings but no task, such as a model.
TextureOptions OptionsOf(const FileReport& file, const Plan& plan, const Job& job) {
  TextureOptions options = plan.rules->For(file.input).options;
  Overlay(options, job.options);
  return options;
}

void CheckReady(const ModelTask& model, std::span<const FileReport> textures) {
  if (!model.error.empty()) throw Error(model.error);
  for (const auto& [image, task] : model.textures) {
    if (textures[task].status == Status::kFailed)
      Fail("it is not written, since its image {} failed", ToUtf8(textures[task].input.filename()));
  }
}

}  // namespace

void EnforceStrict(const Job& job, const TextureOptions& options, const FileReport& report) {
  for (const Finding& finding : report.findings) {
    if (job.strict && finding.level != Severity::kNote && !options.ignore.contains(finding.code))
      Fail("under --strict, the warning {} fails it", finding.code);
  }
}

Report RunPlan(const Plan& plan, const Job& job, const TaskAction& action, const TaskShortcut& shortcut,
               const ModelAction& model_action) {
  Report report;
  report.files.resize(plan.tasks.size());
  report.files.insert(report.files.end(), plan.others.begin(), plan.others.end());
  const size_t total = report.files.size() + (model_action ? plan.model_tasks.size() : 0);
  std::mutex mutex;
  size_t done = 0;
  const auto announce = [&](FileReport& file, const TextureOptions& options) {
    std::erase_if(file.findings,
                  [&](const Finding& finding) { return options.ignore.contains(finding.code); });
    const std::lock_guard lock(mutex);
    if (job.on_file) job.on_file(file, ++done, total);
  };
  for (FileReport& file : std::span(report.files).subspan(plan.tasks.size())) {
    TextureOptions options;
    Attempt(file, [&] {
      options = OptionsOf(file, plan, job);
      EnforceStrict(job, options, file);
    });
    announce(file, options);
  }

  const auto conclude = [&](const Task& task, FileReport& file) {
    for (std::string* text : {&file.reason, &file.error}) {
      if (!task.title.empty() && !text->empty() && !text->starts_with(task.title))
        text->insert(0, task.title + ": ");
    }
    announce(file, task.options);
  };
  const auto try_shortcut = [&](size_t index) {
    const Task& task = plan.tasks[index];
    FileReport& file = report.files[index];
    file = {.input = task.MainSource().Name(), .output = task.output, .error = task.error};
    bool is_over = true;
    if (task.error.empty()) Attempt(file, [&] { is_over = shortcut && shortcut(task, file); });
    if (is_over) conclude(task, file);
    return is_over;
  };
  const auto run = [&](size_t index) {
    Attempt(report.files[index], [&] { action(plan.tasks[index], report.files[index]); });
    conclude(plan.tasks[index], report.files[index]);
  };
  WithThreads(job.threads, [&] {
    std::vector<char> is_over(plan.tasks.size());
    ParallelFor(is_over.size(),
                [&](size_t index) { is_over[index] = static_cast<char>(try_shortcut(index)); });
    std::vector<size_t> left;
    for (size_t index = 0; index < is_over.size(); ++index) {
      if (is_over[index] == 0) left.push_back(index);
    }
    if (left.size() == 1) {
      const std::jthread starter =
          job.threads == 0 && IsLarge(plan.tasks[left[0]]) ? StartThreadsAhead() : std::jthread();
      return run(left[0]);
    }
    if (left.empty()) return;
    std::vector<uint64_t> costs(left.size());
    ParallelFor(costs.size(),
                [&](size_t i) { costs[i] = EstimateFootprint(plan.tasks[left[i]], job.limits); });
    Scheduler(std::move(costs), job.memory, [&](size_t i) { run(left[i]); }).Run();
  });

  for (size_t i = 0; model_action && i < plan.model_tasks.size(); ++i) {
    const ModelTask& model = plan.model_tasks[i];
    FileReport file = {.input = model.path, .output = model.output, .findings = model.findings};
    TextureOptions options;
    Attempt(file, [&] {
      options = OptionsOf(file, plan, job);
      CheckReady(model, report.files);
      EnforceStrict(job, options, file);
      model_action(model, file);
    });
    announce(file, options);
    report.files.push_back(std::move(file));
  }
  return report;
}

}  // namespace lintex
