// The arguments that the commands on textures share.
#pragma once

#include "api/job_flags.h"
#include "cli/arguments.h"
#include "cli/progress.h"
#include "lintex/convert.h"
#include "plan/pipes.h"

namespace lintex::cli {

struct JobArguments {
  Job job;
  std::filesystem::path files_from;
  std::filesystem::path input_name;  // Of standard input.
  std::filesystem::path report;
  Verbosity verbosity = Verbosity::kNormal;

  // The job with its listed files added. Throws UsageError if no input was given.
  Job Finish() const;
  // The same for a command that takes "-", which goes to `pipes`.
  Job Finish(Pipes& pipes) const;
  // Throws UsageError if the report, or the other file that the command will write, is an input.
  void ProtectInputs(const Plan& plan, const fs::path& other_file = {}) const;
  // Plans that job, and protects its inputs.
  Plan PlanJob(const Job& whole, const fs::path& other_file = {}) const;
  // The same for a command that takes --target.
  JobPlan PlanAllTargets(const Job& whole, const fs::path& other_file,
                         OutputPlace place = OutputPlace::kDisk) const;
  // Writes the JSON report where --report asks for it.
  void SaveReport(const Report& done, const std::optional<ShardPart>& part = {}) const;
};

// The inputs and all of convert's options but its output. `into` must outlive the arguments.
std::vector<Argument> DeclareJob(JobArguments& into, JobScope scope = JobScope::kOutputs);

// Adds --name, for a command that takes standard input.
void DeclareName(JobArguments& into, std::vector<Argument>& arguments);

// Adds --red, --green, --blue and --alpha.
void DeclarePack(Job& into, std::vector<Argument>& arguments);

}  // namespace lintex::cli
