#include "cli/progress.h"

#include "base/text.h"
#include "cli/print.h"
#include "os/terminal.h"
#include "report/groups.h"
#include "report/text.h"

namespace lintex::cli {

void PrintGroupedFindings(const Report& report, Verbosity verbosity) {
  if (verbosity == Verbosity::kVerbose) return;
  const auto is_shown = [&](const FileReport& file, const Finding& finding) {
    // Under --strict the warnings are the cause of the failure, so even a quiet run shows them.
    const bool shows_warnings = verbosity == Verbosity::kNormal || file.status == Status::kFailed;
    return finding.level >= (shows_warnings ? Severity::kWarning : Severity::kError);
  };
  for (const FindingLine& line : GroupFindings(report, is_shown)) PrintMessage(line.level, line.text);
}

Progress::Progress(Job& job, Verbosity verbosity)
    : verbosity_(verbosity), columns_(verbosity == Verbosity::kQuiet ? 0 : os::TerminalColumns(stderr)) {
  job.on_file = [this](const FileReport& file, size_t done, size_t total) {
    PrintFile(file);
    DrawBar(done, total);
  };
}

void Progress::PrintFile(const FileReport& file) {
  for (const Finding& finding : file.findings) {
    if (verbosity_ != Verbosity::kVerbose) break;
    EraseBar();
    PrintMessage(finding.level, DescribeFinding(file, finding));
  }
  if (file.status == Status::kFailed) {
    EraseBar();
    PrintMessage(Severity::kError, DescribeFailure(file));
  } else if (verbosity_ == Verbosity::kVerbose && file.status == Status::kConverted) {
    EraseBar();
    PrintStatus(Printable(DescribeOutcome(file)) + '\n');
  }
}

void Progress::DrawBar(size_t done, size_t total) {
  const auto now = std::chrono::steady_clock::now();
  if (columns_ == 0 || total < 2 || (bar_is_shown_ && now - drawn_ < std::chrono::milliseconds(50))) return;
  const auto cells = static_cast<size_t>(std::clamp(columns_ - 20, 1, 50));
  PrintStatus(fmt::format("\r[{:<{}}] {}/{}", std::string(cells * done / total, '#'), cells, done, total));
  bar_is_shown_ = true;
  drawn_ = now;
}

void Progress::EraseBar() {
  if (std::exchange(bar_is_shown_, false))
    PrintStatus(fmt::format("\r{:{}}\r", "", std::min(columns_ - 1, 72)));
}

void Progress::PrintSummary(const Report& report) {
  EraseBar();
  PrintGroupedFindings(report, verbosity_);
  if (report.cache && !report.cache->problem.empty() && verbosity_ != Verbosity::kQuiet)
    PrintMessage(Severity::kNote, "the cache did not take every output: " + report.cache->problem);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start_;
  if (verbosity_ != Verbosity::kQuiet)
    PrintStatus(fmt::format("{} in {:.2f} s\n", Summarize(report), taken.count()));
}

}  // namespace lintex::cli
