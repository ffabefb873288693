// Which files a job may replace or remove.
#pragma once

#include <mutex>
#include <set>
#include <span>

#include "os/overwrite_guard.h"
#include "plan/plan.h"
#include "store/state.h"

namespace lintex {

// For the textures that a job writes and prunes. It looks at the inputs only once an existing file is at
// risk. All members may be called from several threads.
class SourceProtection {
 public:
  // `state` is that of the output folder, or null if the output is a file.
  SourceProtection(const Job& job, const Plan& plan, const State* state)
      : job_(job), plan_(plan), state_(state) {}

  // Throws if the task's output is an input, or if it may be an artist's file and the job is not forced.
  void CheckOutput(const Task& task) const { CheckOutput(task.output, task.output_name); }
  void CheckOutput(const fs::path& output, const std::string& output_name) const;

  bool IsInput(const fs::path& path) const;
  // Whether it lies in a folder that the job searches or takes a source from.
  bool IsAmongSources(const fs::path& path) const;

 private:
  struct Sources {
    os::OverwriteGuard inputs;
    os::OverwriteGuard passed_over;
    std::set<os::FileId> folders;
  };
  const Sources& sources() const;

  const Job& job_;
  const Plan& plan_;
  const State* state_;
  mutable std::once_flag once_;
  mutable Sources sources_;
};

// For the other files that a command writes: reports, depfiles and pages. Both throw UsageError unless each
// of `files` is safe to write. An empty path and "-" name no file.
void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs);
// Also protects all that the plan reads.
void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs, const Plan& plan);

}  // namespace lintex
