#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "report/text.h"

namespace lintex::cli {

Command ConvertCommand() {
  const auto given = std::make_shared<JobArguments>();
  std::vector<Argument> arguments = DeclareJob(*given);
  Argument output = PathArgument("-o,--output", "OUT", "The output folder, or the file for a single texture",
                                 given->job.output);
  output.required = true;
  arguments.insert(arguments.begin(), std::move(output));
  const auto run = [given] {
    Job job = given->Finish();
    Progress progress(job, given->verbosity);
    const Report report = Convert(job);
    progress.PrintSummary(report);
    given->SaveReport(report);
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "convert",
          .summary = "Linearize or tag color maps, leave normal and data maps alone, and build correct mips",
          .examples = {"lintex convert assets/ -o cooked/",
                       "lintex convert assets/ -o cooked/ --format srgb8 --container dds",
                       "lintex convert leaf.png -o leaf.ktx2 --alpha-coverage 0.5 --filter kaiser"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
