#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "cli/print.h"
#include "report/json.h"
#include "report/text.h"

namespace lintex::cli {

Command InspectCommand() {
  struct Given : JobArguments {
    bool json = false;
  };
  const auto given = std::make_shared<Given>();
  std::vector<Argument> arguments = DeclareJob(*given);
  arguments.insert(arguments.begin(), {FlagArgument("--json", "Print JSON instead of a table", given->json),
                                       PathArgument("-o,--output", "OUT", "Name the outputs as convert would",
                                                    given->job.output)});
  const auto run = [given] {
    Job job = given->Finish();
    Progress progress(job, given->verbosity);
    const Report report = Inspect(job);
    progress.PrintSummary(report);
    if (given->report != "-") PrintResult(given->json ? ReportToJson(report) : ReportToTable(report));
    given->SaveReport(report);
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "inspect",
          .summary = "Show what each file is, why, and what convert would do",
          .examples = {"lintex inspect assets/", "lintex inspect assets/ --format srgb8 --json"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
