#include "batch/convert.h"

#include <memory>

#include "batch/report/text.h"
#include "cli/build_arguments.h"
#include "cli/commands.h"

namespace lintex::cli {
namespace {

ExitCode RunConvert(const BuildArguments& given) {
  Job job = given.Finish();
  Progress progress(job, given.verbosity);
  Plan plan = given.PlanBuild(job);
  const Conversion done = RunConversion(job, plan);
  progress.PrintSummary(done.report);
  given.SaveReport(done.report, plan.part);
  given.SaveDepfile(plan, done.reads);
  return HasFailure(done.report) ? ExitCode::kFailed : ExitCode::kDone;
}

}  // namespace

Command ConvertCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  arguments.insert(
      arguments.begin(),
      Required(PathArgument("-o,--output", "OUT", "The output folder, or the file for a single texture",
                            given->job.output)));
  return {.name = "convert",
          .summary = "Linearize or tag color maps, leave normal and data maps alone, and build correct mips",
          .examples = {"lintex convert assets/ -o cooked/",
                       "lintex convert assets/ -o cooked/ --format srgb8 --container dds",
                       "lintex convert leaf.png -o leaf.ktx2 --alpha-coverage 0.5 --filter kaiser",
                       "lintex convert assets/ -o cooked/ --shard 2/8 --report shard-2.json"},
          .arguments = std::move(arguments),
          .run = [given] { return RunConvert(*given); }};
}

}  // namespace lintex::cli
