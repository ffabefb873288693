// The arguments for build systems and farms, which convert and inspect share.
#pragma once

#include "batch/depfile.h"
#include "cli/job_arguments.h"

namespace lintex::cli {

struct BuildArguments : JobArguments {
  fs::path depfile;
  fs::path depfile_target;

  // Empty unless a depfile is asked for. Throws UsageError.
  std::optional<DepfileOptions> Depfile() const;
};

// Those of DeclareJob, and these after them. `into` must outlive the arguments.
std::vector<Argument> DeclareBuild(BuildArguments& into);

}  // namespace lintex::cli
