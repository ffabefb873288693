#include <memory>

#include "cli/build_arguments.h"
#include "cli/commands.h"
#include "run/fingerprints.h"

namespace lintex::cli {

Command FingerprintCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  arguments.insert(
      arguments.begin(),
      Required(PathArgument("-o,--output", "DIR", "The folder for the fingerprints", given->job.output)));
  const auto run = [given] {
    const Job job = given->Finish();
    const JobPlan plan = given->PlanBuild(job);
    given->SaveDepfile(plan, WriteFingerprints(plan));
    return ExitCode::kDone;
  };
  return {.name = "fingerprint",
          .summary =
              "For build systems: write a file for each output of convert, which changes when that is out of "
              "date",
          .examples = {"lintex fingerprint assets/ -o fingerprints/ --preset desktop"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
