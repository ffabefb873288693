#include "run/scheduler.h"

#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <deque>
#include <mutex>

#include "base/parallel.h"

namespace lintex {
namespace {

// No thread ever waits for memory: a step that ends starts those that now fit, and meanwhile free threads
// help with the bands of those in flight.
class Scheduler {
 public:
  Scheduler(const std::vector<ScheduledStep>& steps, uint64_t memory, const std::function<void(size_t)>& run)
      : steps_(steps), awaited_(steps.size()), memory_(memory), run_(run) {
    for (const ScheduledStep& step : steps) {
      for (const size_t follower : step.followers) ++awaited_[follower];
    }
    for (size_t step = 0; step < steps.size(); ++step) {
      if (awaited_[step] == 0) ready_.push_back(step);
    }
    OrderReady();
  }

  void Run() {
    {
      const std::lock_guard lock(mutex_);
      StartWhatFits();
    }
    group_.wait();
  }

 private:
  // The largest first, so that no core idles at the end. Steps that hold their results for one follower stay
  // together, so that few results are held at once.
  void OrderReady() {
    const auto group_of = [&](size_t step) {
      return steps_[step].holds_result && !steps_[step].followers.empty() ? steps_[step].followers[0] : step;
    };
    std::vector<uint64_t> largest(steps_.size());
    for (const size_t step : ready_)
      largest[group_of(step)] = std::max(largest[group_of(step)], steps_[step].memory);
    const auto rank_of = [&](size_t step) {
      return std::tuple(largest[group_of(step)], steps_.size() - group_of(step), steps_[step].memory);
    };
    std::stable_sort(ready_.begin(), ready_.end(),
                     [&](size_t a, size_t b) { return rank_of(a) > rank_of(b); });
  }

  void StartWhatFits() {
    while (!ready_.empty() && (running_ == 0 || (running_ < threads_ &&
                                                 in_flight_ + steps_[ready_.front()].memory <= memory_))) {
      const size_t step = ready_.front();
      ready_.pop_front();
      ++running_;
      in_flight_ += steps_[step].memory;
      group_.run([this, step] {
        run_(step);
        End(step);
      });
    }
  }

  void End(size_t step) {
    const std::lock_guard lock(mutex_);
    --running_;
    in_flight_ -= steps_[step].memory;
    for (const size_t follower : steps_[step].followers) {
      if (--awaited_[follower] == 0) ready_.push_front(follower);
    }
    StartWhatFits();
  }

  const std::vector<ScheduledStep>& steps_;
  std::vector<size_t> awaited_;  // For each step, how many it still waits for.
  std::deque<size_t> ready_;
  uint64_t memory_;
  const std::function<void(size_t)>& run_;
  int threads_ = ThreadCount();
  tbb::task_group group_;
  std::mutex mutex_;
  int running_ = 0;
  uint64_t in_flight_ = 0;
};

}  // namespace

void RunSteps(const std::vector<ScheduledStep>& steps, uint64_t memory,
              const std::function<void(size_t)>& run) {
  Scheduler(steps, memory, run).Run();
}

}  // namespace lintex
