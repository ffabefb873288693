#include "batch/convert.h"

#include <memory>

#include "batch/report/save.h"
#include "batch/report/text.h"
#include "cli/build_arguments.h"
#include "cli/commands.h"

namespace lintex::cli {
namespace {

ExitCode RunConvert(const BuildArguments& given) {
  const std::optional<DepfileOptions> depfile = given.Depfile();
  Job job = given.Finish();
  Progress progress(job, given.verbosity);
  const JobResult done = RunConversion(job, depfile);
  progress.PrintSummary(done.report);
  given.SaveReport(done.report, done.part);
  if (depfile) SaveAbout(done.report, given.depfile, done.depfile);
  return HasFailure(done.report) ? ExitCode::kFailed : ExitCode::kDone;
}

}  // namespace

Command ConvertCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  Argument output = PathArgument("-o,--output", "OUT", "The output folder, or the file for a single texture",
                                 given->job.output);
  output.required = true;
  arguments.insert(arguments.begin(), std::move(output));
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
