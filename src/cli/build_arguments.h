// The arguments for build systems and farms, which convert and inspect share.
#pragma once

#include "cli/job_arguments.h"
#include "plan/keys.h"

namespace lintex::cli {

struct BuildArguments : JobArguments {
  fs::path depfile;
  fs::path depfile_target;
  bool no_cache = false;

  // PlanAllTargets, for a command that writes the depfile too.
  JobPlan PlanBuild(Job whole, OutputPlace place = OutputPlace::kDisk) const;
  // The same for a job that `pipes` were taken from, which are then connected to the plan.
  JobPlan PlanBuild(Job whole, Pipes& pipes) const;
  // Does nothing unless a depfile is asked for.
  void SaveDepfile(const JobPlan& plan, const InputReads& reads) const;
};

// Those of DeclareJob, and these after them. `into` must outlive the arguments.
std::vector<Argument> DeclareBuild(BuildArguments& into);

}  // namespace lintex::cli
