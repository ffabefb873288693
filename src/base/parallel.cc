#include "base/parallel.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <oneapi/tbb/parallel_pipeline.h>
#include <atomic>
#include <optional>

namespace lintex {

void ParallelFor(size_t count, const std::function<void(size_t)>& body) {
  if (count == 1) body(0);
  if (count <= 1) return;
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(size_t{0}, count, body, tbb::simple_partitioner()); });
}

void RunPipeline(size_t count, size_t at_once, const std::function<void(size_t)>& first,
                 const std::function<void(size_t)>& second, const std::function<void(size_t)>& in_parallel) {
  constexpr auto kInOrder = tbb::filter_mode::serial_in_order;
  size_t next = 0;
  const auto start = [&](tbb::flow_control& control) {
    next == count ? control.stop() : first(next);
    return next++;
  };
  const auto pass_on = [](const std::function<void(size_t)>& step) {
    return [&step](size_t number) {
      step(number);
      return number;
    };
  };
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_pipeline(
        at_once, tbb::make_filter<void, size_t>(kInOrder, start) &
                     tbb::make_filter<size_t, size_t>(kInOrder, pass_on(second)) &
                     tbb::make_filter<size_t, size_t>(tbb::filter_mode::parallel, pass_on(in_parallel)) &
                     tbb::make_filter<size_t, void>(kInOrder, [](size_t) {}));
  });
}

void RunWithHelper(const std::function<void()>& lead, const std::function<void()>& help) {
  std::atomic<bool> has_begun = false;
  std::atomic<bool> has_ended = false;
  ParallelFor(2, [&](size_t) {
    if (!has_begun.exchange(true)) {
      lead();
      has_ended = true;
    } else if (!has_ended) {
      help();
    }
  });
}

std::jthread StartThreadsAhead() {
  try {
    return std::jthread([] { ParallelFor(2, [](size_t) {}); });
  } catch (const std::system_error&) {
    return {};
  }
}

void WithThreads(int threads, const std::function<void()>& body) {
  if (threads == 0) return body();
  // An arena alone gets no more threads than there are cores.
  std::optional<tbb::global_control> more;
  if (threads > ThreadCount()) more.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(body);
}

int ThreadCount() { return tbb::this_task_arena::max_concurrency(); }

}  // namespace lintex
