#include "cli/build_arguments.h"

#include <cstdlib>

#include "cli/print.h"
#include "os/file.h"
#include "os/paths.h"
#include "plan/shard.h"
#include "run/depfile.h"

namespace lintex::cli {

JobPlan BuildArguments::PlanBuild(Job whole) const {
  if (no_cache) whole.cache.clear();
  if (depfile.empty() && !depfile_target.empty()) FailUsage("--depfile-target needs --depfile");
  return PlanAllTargets(whole, depfile);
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
  into.job.cache = os::PathFromEnvironment("LINTEX_CACHE");
  std::vector<Argument> arguments = DeclareJob(into);
  arguments.insert(
      arguments.end(),
      {FlagArgument("--force",
                    "Convert even what is up to date, and overwrite files that lintex did not write",
                    into.job.force),
       FlagArgument("--prune", "Remove the outputs whose source or rule is gone", into.job.prune),
       FlagArgument("--models",
                    "Also write the glTF models, with their textures in KTX2; implies --preset web",
                    into.job.models),
       FlagArgument("--keep-fallback", "Keep the original images too in each model that is written",
                    into.job.keep_fallback),
       FlagArgument("--no-loose-copies",
                    "Write the images that a model holds only into it, and not beside it too",
                    into.job.no_loose_copies),
       {"--budget", "SIZE", "Fail if the outputs need more GPU memory than this, such as 256M",
        [&into](std::string_view text) { into.job.budget = ParseByteSize(text); }},
       PathArgument("--cache", "DIR", "Share finished outputs through this folder (default: $LINTEX_CACHE)",
                    into.job.cache),
       {"--cache-size", "SIZE",
        "Keep the cache within this, by dropping what was used longest ago (default 5G)",
        [&into](std::string_view text) { into.job.cache_size = ParseByteSize(text); }},
       FlagArgument("--no-cache", "Use no cache, whatever --cache and LINTEX_CACHE say", into.no_cache),
       {"--shard", "K/N", "Take only part K (from 1) of N; every machine splits the job the same way",
        [&into](std::string_view text) { into.job.shard = ParseShard(text); }},
       PathArgument("--depfile", "FILE", "Write what each output depends on, for Make or Ninja",
                    into.depfile),
       PathArgument("--depfile-target", "FILE", "Give the depfile one rule, for this file, instead",
                    into.depfile_target)});
  return arguments;
}

}  // namespace lintex::cli
