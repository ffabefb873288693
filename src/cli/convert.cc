#include "run/convert.h"

#include <algorithm>
#include <memory>

#include "cli/build_arguments.h"
#include "cli/commands.h"
#include "cli/print.h"
#include "os/terminal.h"
#include "report/text.h"

namespace lintex::cli {
namespace {

void CheckStandardOutputIsFree(const BuildArguments& given) {
  if (IsStandardStream(given.report)) FailUsage("-o - and --report - both want standard output");
  if (os::IsTerminal(stdout))
    FailUsage(
        "standard output is a terminal; pipe it into a program or a file, or name a file in place of -o -");
}

ExitCode RunConvert(const BuildArguments& given) {
  if (IsStandardStream(given.job.output)) CheckStandardOutputIsFree(given);
  Pipes pipes;
  Job job = given.Finish(pipes);
  Progress progress(job, given.verbosity);
  const JobPlan plan = given.PlanBuild(job, pipes);
  const Conversion done = RunConversion(plan);
  progress.PrintSummary(done.report);
  given.SaveReport(done.report, plan.part);
  given.SaveDepfile(plan, done.reads);
  if (HasFailure(done.report)) return ExitCode::kFailed;
  if (pipes.has_output()) PrintResult(AsText(pipes.output()));
  return ExitCode::kDone;
}

}  // namespace

Command ConvertCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = DeclareBuild(*given);
  arguments.insert(
      arguments.begin(),
      Required(
          OutputFlag(given->job, "OUT",
                     "The output folder, or the file for a single texture or model; - is standard output")));
  DeclareName(*given, arguments);
  return {.name = "convert",
          .summary = "Linearize or tag color maps, leave normal and data maps alone, and build correct mips",
          .examples = {"lintex convert assets/ -o cooked/",
                       "lintex convert assets/ -o cooked/ --format srgb8 --container dds",
                       "lintex convert model.glb -o small.glb --preset web",
                       "lintex convert leaf.png -o leaf.ktx2 --alpha-coverage 0.5 --filter kaiser",
                       "lintex convert assets/ -o cooked/ --shard 2/8 --report shard-2.json",
                       "lintex convert - --name wall_normal.png -o - --preset web < in.png > out.ktx2"},
          .arguments = std::move(arguments),
          .run = [given] { return RunConvert(*given); }};
}

Command PackCommand() {
  const auto given = std::make_shared<BuildArguments>();
  std::vector<Argument> arguments = {
      Required(OutputFlag(given->job, "FILE", "The texture to write; - is standard output"))};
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
