#include "run/convert.h"

#include <algorithm>
#include <memory>

#include "cli/build_arguments.h"
#include "cli/commands.h"
#include "report/text.h"

namespace lintex::cli {
namespace {

ExitCode RunConvert(const BuildArguments& given) {
  Job job = given.Finish();
  Progress progress(job, given.verbosity);
  const JobPlan plan = given.PlanBuild(job);
  const Conversion done = RunConversion(plan);
  progress.PrintSummary(done.report);
  given.SaveReport(done.report, plan.part);
  given.SaveDepfile(plan, done.reads);
  return HasFailure(done.report) ? ExitCode::kFailed : ExitCode::kDone;
}

}  // namespace

Command ConvertCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  arguments.insert(arguments.begin(),
                   Required(PathArgument("-o,--output", "OUT",
                                         "The output folder, or the file for a single texture or model",
                                         given->job.output)));
  return {.name = "convert",
          .summary = "Linearize or tag color maps, leave normal and data maps alone, and build correct mips",
          .examples = {"lintex convert assets/ -o cooked/",
                       "lintex convert assets/ -o cooked/ --format srgb8 --container dds",
                       "lintex convert model.glb -o small.glb --preset web",
                       "lintex convert leaf.png -o leaf.ktx2 --alpha-coverage 0.5 --filter kaiser",
                       "lintex convert assets/ -o cooked/ --shard 2/8 --report shard-2.json"},
          .arguments = std::move(arguments),
          .run = [given] { return RunConvert(*given); }};
}

Command PackCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = {
      Required(PathArgument("-o,--output", "FILE", "The texture to write", given->job.output))};
  DeclarePack(given->job, arguments);
  for (Argument& argument : DeclareBuild(*given)) {
    constexpr std::string_view kForManyInputs[] = {
        "INPUT",    "--files-from", "--exclude", "--root",   "--cubemap",       "--array",
        "--volume", "--prune",      "--shard",   "--models", "--keep-fallback", "--no-loose-copies"};
    if (std::ranges::count(kForManyInputs, argument.names) == 0) arguments.push_back(std::move(argument));
  }
  const auto run = [given] {
    if (given->job.pack.empty()) FailUsage("give at least one of --red, --green, --blue and --alpha");
    return RunConvert(*given);
  };
  return {.name = "pack",
          .summary = "Make one texture from channels of several files",
          .examples = {"lintex pack --red ao.png --green gloss.png --blue 0 --alpha mask.png:a --invert g -o "
                       "wall_orm.ktx2"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
