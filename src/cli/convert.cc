#include "run/convert.h"

#include <algorithm>
#include <memory>

#include "cli/build_arguments.h"
#include "cli/commands.h"
#include "cli/print.h"
#include "os/terminal.h"
#include "report/text.h"
#include "run/brdf_table.h"
#include "store/protection.h"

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

struct EnvmapArguments : BuildArguments {
  bool brdf = false;
  std::string for_inputs;  // The last argument that was given and has no use without an input.
};

ExitCode RunBrdfTable(const EnvmapArguments& given) {
  if (!given.for_inputs.empty())
    FailUsage("--brdf is made of no file, and cannot go with {}", given.for_inputs);
  CheckSideFiles(std::array{given.report}, std::array{given.job.output});
  Job job = given.job;
  Progress progress(job, given.verbosity);
  const Report report = {{WriteBrdfTable(job)}};
  job.on_file(report.files[0], 1, 1);
  progress.PrintSummary(report);
  given.SaveReport(report);
  return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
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

Command EnvmapCommand() {
  const auto given = std::make_shared<EnvmapArguments>();
  given->job.envmap = true;
  std::vector<Argument> arguments = {
      Required(OutputFlag(given->job, "OUT", "The output folder, or the file for --brdf")),
      FlagArgument("--brdf", "Write the table of the split sum instead, which takes no input", given->brdf)};
  std::vector<Argument> of_build = DeclareBuild(*given);
  DeclareName(*given, of_build);
  for (Argument& argument : of_build) {
    if (IsListed(argument.names, "--array --volume --models --keep-fallback --no-loose-copies")) continue;
    if (IsListed(
            argument.names,
            "INPUT --name --files-from --exclude --rules --target --root --cubemap --prune --budget --cache "
            "--cache-size --shard --depfile --depfile-target")) {
      argument.set = [&into = *given, set = argument.set, name = argument.names](std::string_view text) {
        into.for_inputs = name == "INPUT" ? "an input" : name;
        set(text);
      };
    }
    arguments.push_back(std::move(argument));
  }
  const auto run = [given] {
    if (IsStandardStream(given->job.output)) FailUsage("envmap writes files, and not to standard output");
    return given->brdf ? RunBrdfTable(*given) : RunConvert(*given);
  };
  return {
      .name = "envmap",
      .summary = "Make a prefiltered specular cube, a diffuse cube and spherical harmonics of a sky",
      .examples = {"lintex envmap sky.hdr -o lighting/", "lintex envmap skies/ -o lighting/ --engine three",
                   "lintex envmap sky.exr -o lighting/ --size 512x512 --format bc6h",
                   "lintex envmap --brdf -o brdf.ktx2"},
      .arguments = std::move(arguments),
      .run = run};
}

}  // namespace lintex::cli
