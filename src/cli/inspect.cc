#include <memory>

#include "cli/build_arguments.h"
#include "cli/commands.h"
#include "cli/print.h"
#include "report/json.h"
#include "report/text.h"
#include "run/convert.h"

namespace lintex::cli {

Command InspectCommand() {
  struct Given : BuildArguments {
    bool json = false;
  };
  const auto given = std::make_shared<Given>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  arguments.insert(arguments.begin(), {FlagArgument("--json", "Print JSON instead of a table", given->json),
                                       OutputFlag(given->job, "OUT", "Name the outputs as convert would")});
  DeclareName(*given, arguments);
  DeclarePack(given->job, arguments);
  const auto run = [given] {
    Pipes pipes;
    Job job = given->Finish(pipes);
    Progress progress(job, given->verbosity);
    const JobPlan plan = given->PlanBuild(job, pipes);
    const Report report = RunInspection(plan);
    progress.PrintSummary(report);
    if (given->report != "-")
      PrintResult(given->json ? ReportToJson(report, plan.part) : ReportToTable(report));
    given->SaveReport(report, plan.part);
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "inspect",
          .summary = "Show what each file is, why, and what convert would do with the same arguments",
          .examples = {"lintex inspect assets/", "lintex inspect assets/ --format srgb8 --json"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
