#include <memory>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "cli/print.h"
#include "report/shards.h"
#include "report/text.h"
#include "store/protection.h"

namespace lintex::cli {

Command MergeCommand() {
  struct Given {
    std::vector<fs::path> reports;
    fs::path output;
  };
  const auto given = std::make_shared<Given>();
  const auto run = [given] {
    CheckSideFiles(std::array{given->output}, given->reports);
    const Report report = MergeReports(given->reports);
    JobArguments{.report = given->output}.SaveReport(report);
    for (const FileReport& file : report.files) {
      if (file.status == Status::kFailed) PrintMessage(Severity::kError, DescribeFailure(file));
    }
    PrintGroupedFindings(report, Verbosity::kNormal);
    PrintStatus(Summarize(report) + '\n');
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {
      .name = "merge",
      .summary = "Join the reports of a job's shards, and fail if one is missing",
      .examples = {"lintex merge shard-*.json -o report.json"},
      .arguments = {Required(PathsArgument("REPORT", "What convert --shard K/N --report wrote, for every K",
                                           given->reports)),
                    Required(PathArgument("-o,--output", "FILE", "The joined report; - is standard output",
                                          given->output))},
      .run = run};
}

}  // namespace lintex::cli
