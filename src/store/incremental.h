// Converting into a folder redoes only what changed.
#pragma once

#include <atomic>
#include <functional>

#include "base/once_map.h"
#include "plan/plan.h"
#include "store/state.h"

namespace lintex {

// What converting a task wrote.
struct WrittenFile {
  os::FileStamp stamp;  // As AtomicFile::Seal gave it.
  Digest content = kNoDigest;
};

// kNoDigest if the stamps cannot be trusted.
Digest StampOfSource(const Source& source, std::chrono::system_clock::time_point start);

// What shapes every output of the job.
std::string SettingsOfJob(const Job& job);

// All members may be called from several threads.
class Incremental {
 public:
  Incremental(State& state, const Job& job, const Plan& plan);

  // If the task's output is up to date, fills in `report` and `reads` as its conversion once did, and returns
  // true.
  bool Reuse(const Task& task, FileReport& report, InputReads& reads);

  // Runs `convert`, which fills in `report` and `reads`, and records the result.
  void Make(const Task& task, FileReport& report, const InputReads& reads,
            const std::function<WrittenFile()>& convert);

 private:
  Record RecordOfSettings(const Task& task) const;
  // The other source that the output was last made from, if that still exists and differs. Else empty.
  fs::path RivalSource(const Record& now) const;
  InputRecord RecordOfInput(const Task& task, size_t index) const;

  State& state_;
  const Job& job_;
  const Plan& plan_;
  std::string shared_settings_;
  std::string named_in_;
  OnceMap<std::string_view, FileReport> outcomes_;  // By their JSON, which many textures have in common.
  std::atomic<bool> has_warned_ = false;
};

}  // namespace lintex
