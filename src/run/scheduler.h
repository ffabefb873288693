// Running steps side by side, within the threads and a limit on memory.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace lintex {

struct ScheduledStep {
  uint64_t memory = 0;
  std::vector<size_t> followers;  // The steps that wait for it. They come after it in the list.
  bool holds_result = false;      // Its result takes memory until they have run.
};

// Calls `run` with the position of each step. A step that needs more than `memory` runs alone.
void RunSteps(const std::vector<ScheduledStep>& steps, uint64_t memory,
              const std::function<void(size_t)>& run);

}  // namespace lintex
