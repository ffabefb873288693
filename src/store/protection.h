// Which files a job may replace or remove.
#pragma once

#include <mutex>
#include <set>
#include <span>

#include "os/overwrite_guard.h"
#include "plan/plan.h"
#include "state/state.h"

namespace lintex {

// What writing an output would do to the file that is at its path.
struct Overwriting {
  std::string refusal;  // If set, why it may not be replaced.
  // The state has it as an output, but with other bytes. If the new ones are the same, another run wrote it
  // after the state was read, and the refusal does not hold.
  bool may_be_own = false;
  std::optional<Finding> warning;
};

// For the files that a job writes and prunes. It looks at the inputs only once an existing file is at risk.
// All members may be called from several threads.
class SourceProtection {
 public:
  // `state` is that of the output folder, or null if the output is a file.
  SourceProtection(const Job& job, const Plan& plan, const State* state)
      : job_(job), plan_(plan), state_(state) {}

  // `output` is the node's main output or one of its side files. Throws if it is an input.
  Overwriting Judge(const Node& node, const Output& output) const;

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
  bool IsOwn(const Node& node, const Output& output, const Record* record) const;

  const Job& job_;
  const Plan& plan_;
  const State* state_;
  mutable std::once_flag once_;
  mutable Sources sources_;
};

// For the other files that a command writes: reports, depfiles and pages. Both throw UsageError unless each
// of `files` is safe to write. An empty path and "-" name no file.
void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs);
// Also protects all that the plan reads and writes.
void CheckSideFiles(std::span<const fs::path> files, std::span<const fs::path> inputs, const Plan& plan);

}  // namespace lintex
