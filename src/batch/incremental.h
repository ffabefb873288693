// Converting into a folder redoes only what changed.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>

#include "base/folders.h"
#include "batch/plan.h"
#include "batch/state.h"
#include "os/file.h"

namespace lintex {

// All members may be called from several threads.
class Incremental {
 public:
  // `start` is a time before the run read any input.
  Incremental(State& state, const Job& job, const RoleFinder& finder,
              std::chrono::system_clock::time_point start);

  // If the task's output is up to date, fills in the report as its conversion once did, and returns true.
  bool Reuse(const Task& task, FileReport& report);

  // Runs `convert`, which returns the sealed stamp of the file that it wrote, and records the result.
  void Make(const Task& task, FileReport& report, const std::function<os::FileStamp(const Task&)>& convert);

 private:
  Record Describe(const Task& task);
  Digest StampOfInput(const Source& source) const;
  void Keep(Record record, const Task& task, const os::FileStamp& written, const FileReport& report);

  State& state_;
  const Job& job_;
  const RoleFinder& finder_;
  std::chrono::system_clock::time_point start_;
  std::string shared_settings_;
  FolderCache folders_;
  OnceMap<std::string_view, FileReport> outcomes_;  // By their JSON, which many textures have in common.
  std::atomic<bool> has_warned_ = false;
};

// Whether the file at `path` is the recorded output or a faithful copy of it.
bool IsRecordedOutput(const Record& record, const fs::path& path);

}  // namespace lintex
