#include "cli/build_arguments.h"

#include <cstdlib>

#include "cli/print.h"
#include "os/file.h"
#include "run/depfile.h"

namespace lintex::cli {

JobPlan BuildArguments::PlanBuild(Job whole, OutputPlace place) const {
  if (no_cache) whole.cache.clear();
  if (depfile.empty() && !depfile_target.empty()) FailUsage("--depfile-target needs --depfile");
  return PlanAllTargets(whole, depfile, place);
}

JobPlan BuildArguments::PlanBuild(Job whole, Pipes& pipes) const {
  if (!depfile.empty() && (pipes.has_input() || pipes.has_output()))
    FailUsage("--depfile lists files, and so cannot go with standard input or output");
  JobPlan plan = PlanBuild(std::move(whole), pipes.output_place());
  pipes.Connect(plan);
  return plan;
}

void BuildArguments::SaveDepfile(const JobPlan& plan, const InputReads& reads) const {
  if (depfile.empty()) return;
  const bool runs_under_make = std::getenv("MAKELEVEL") != nullptr;
  const Depfile made =
      MakeDepfile(plan, reads, {depfile_target, files_from == "-" ? "" : files_from, runs_under_make});
  if (depfile == "-") {
    PrintResult(made.text);
  } else {
    os::WriteFile(depfile, AsBytes(made.text));
  }
  for (const std::string& name : made.unfit_for_make) {
    PrintMessage(
        Severity::kWarning,
        fmt::format("{}: Make takes such a name for a member of an archive, and cannot watch it; rename it",
                    name));
  }
}

std::vector<Argument> DeclareBuild(BuildArguments& into) {
  std::vector<Argument> arguments = DeclareJob(into);
  AddArguments(BuildFlags(into.job, into.no_cache), arguments);
  arguments.insert(arguments.end(),
                   {PathArgument("--depfile", "FILE", "Write what each output depends on, for Make or Ninja",
                                 into.depfile),
                    PathArgument("--depfile-target", "FILE",
                                 "Give the depfile one rule, for this file, instead", into.depfile_target)});
  return arguments;
}

}  // namespace lintex::cli
