#include "cli/build_arguments.h"

#include "batch/report/save.h"
#include "batch/shard.h"

namespace lintex::cli {

std::optional<DepfileOptions> BuildArguments::Depfile() const {
  CheckPathForAbout(depfile, std::array{files_from, job.rules});
  if (!depfile.empty()) return DepfileOptions{depfile_target, files_from == "-" ? "" : files_from};
  if (!depfile_target.empty()) FailUsage("--depfile-target needs --depfile");
  return std::nullopt;
}

std::vector<Argument> DeclareBuild(BuildArguments& into) {
  std::vector<Argument> arguments = DeclareJob(into);
  arguments.insert(
      arguments.end(),
      {FlagArgument("--force", "Convert even what is up to date", into.job.force),
       FlagArgument("--prune", "Remove the outputs whose source is gone", into.job.prune),
       {"--shard", "K/N", "Take only part K (from 1) of N; every machine splits the job the same way",
        [&into](std::string_view text) { into.job.shard = ParseShard(text); }},
       PathArgument("--depfile", "FILE", "Write what each output depends on, for Make or Ninja",
                    into.depfile),
       PathArgument("--depfile-target", "FILE", "Give the depfile one rule, for this file, instead",
                    into.depfile_target)});
  return arguments;
}

}  // namespace lintex::cli
