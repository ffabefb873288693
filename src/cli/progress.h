// What stderr shows while a batch runs.
#pragma once

#include <chrono>
#include <cstddef>

#include "lintex/convert.h"

namespace lintex::cli {

enum class Verbosity { kQuiet, kNormal, kVerbose };

// A line for each cause of a warning. A verbose run has told each finding already.
void PrintGroupedFindings(const Report& report, Verbosity verbosity);

// Prints each file's error as it ends and, on a terminal, keeps a progress bar under those. Findings wait for
// the summary, to be grouped, unless the run is verbose.
class Progress {
 public:
  // Takes over the job's on_file, so it must outlive the run.
  Progress(Job& job, Verbosity verbosity);
  ~Progress() { EraseBar(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void PrintSummary(const Report& report);

 private:
  void PrintFile(const FileReport& file);
  void DrawBar(size_t done, size_t total);
  void EraseBar();

  Verbosity verbosity_;
  int columns_;
  bool bar_is_shown_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point drawn_;
};

}  // namespace lintex::cli
