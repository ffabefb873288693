// The arguments that the commands on textures share.
#pragma once

#include "cli/arguments.h"
#include "cli/progress.h"
#include "lintex/convert.h"
#include "plan/targets.h"

namespace lintex::cli {

struct JobArguments {
  Job job;
  std::filesystem::path files_from;
  std::filesystem::path report;
  Verbosity verbosity = Verbosity::kNormal;

  // The job with its listed files added. Throws UsageError if no input was given.
  Job Finish() const;
  // Plans that job. Throws UsageError if the report, or the other file that the command will write, is an
  // input.
  Plan PlanJob(const Job& whole, const fs::path& other_file = {},
               OutputFolders output_folders = OutputFolders::kPassOver,
               RuleAssemblies rule_assemblies = RuleAssemblies::kMake) const;
  // The same for a command that takes --target.
  JobPlan PlanAllTargets(const Job& whole, const fs::path& other_file) const;
  // Writes the JSON report where --report asks for it.
  void SaveReport(const Report& done, const std::optional<ShardPart>& part = {}) const;
};

// Whether a command makes textures, or only reads sources and so has no use for the options about outputs.
enum class JobScope { kOutputs, kSources };

// The inputs and all of convert's options but its output. `into` must outlive the arguments.
std::vector<Argument> DeclareJob(JobArguments& into, JobScope scope = JobScope::kOutputs);

// Adds --red, --green, --blue and --alpha.
void DeclarePack(Job& into, std::vector<Argument>& arguments);

}  // namespace lintex::cli
