#include "cli/job_arguments.h"

#include <algorithm>

#include "cli/print.h"
#include "os/file.h"
#include "os/terminal.h"
#include "plan/file_list.h"
#include "report/json.h"
#include "store/protection.h"

namespace lintex::cli {
namespace {

std::vector<fs::path> ReadList(const fs::path& list) {
  try {
    return ReadFileList(list);
  } catch (const Error& error) {
    FailUsage("--files-from {}: {}", ToUtf8(list), error.what());
  }
}

}  // namespace

Job JobArguments::Finish() const {
  if (job.inputs.empty() && files_from.empty() && job.pack.empty())
    FailUsage("no input is given; see --help");
  Job whole = job;
  if (files_from.empty()) return whole;
  for (fs::path& path : ReadList(files_from)) whole.inputs.push_back(std::move(path));
  return whole;
}

Job JobArguments::Finish(Pipes& pipes) const {
  if (IsStandardStream(files_from) && std::ranges::any_of(job.inputs, IsStandardStream))
    FailUsage("the input - and --files-from - both want standard input");
  Job whole = Finish();
  pipes.TakeFrom(whole, input_name);
  if (pipes.has_input() && os::IsTerminal(stdin))
    FailUsage("standard input is a terminal; pipe an image into it, or name a file in place of -");
  return whole;
}

void JobArguments::ProtectInputs(const Plan& plan, const fs::path& other_file) const {
  CheckSideFiles(std::array{report, other_file}, std::array{files_from, job.rules}, plan);
}

Plan JobArguments::PlanJob(const Job& whole, const fs::path& other_file) const {
  Plan plan = MakePlan(whole);
  ProtectInputs(plan, other_file);
  return plan;
}

JobPlan JobArguments::PlanAllTargets(const Job& whole, const fs::path& other_file, OutputPlace place) const {
  JobPlan planned = PlanTargets(whole, place);
  for (const TargetPlan& target : planned.targets) ProtectInputs(target.plan, other_file);
  return planned;
}

void JobArguments::SaveReport(const Report& done, const std::optional<ShardPart>& part) const {
  if (report == "-") return PrintResult(ReportToJson(done, part));
  if (!report.empty()) os::WriteFile(report, AsBytes(ReportToJson(done, part)));
}

std::vector<Argument> DeclareJob(JobArguments& into, JobScope scope) {
  Job& job = into.job;
  std::vector<Argument> arguments = {
      PathsArgument("INPUT", "Images, folders (searched recursively) and models", job.inputs),
      PathArgument("--files-from", "FILE", "More inputs, one on each line; - is standard input",
                   into.files_from),
  };
  AddArguments(JobFlags(job, scope), arguments);
  const std::vector<Argument> rest = {
      PathArgument("--report", "FILE", "Write a JSON report; - is standard output", into.report),
      {"-q,--quiet", "", "Print only errors",
       [&into](std::string_view) { into.verbosity = Verbosity::kQuiet; }},
      {"-v,--verbose", "",
       scope == JobScope::kOutputs ? "Print a line for each file and each finding, notes too"
                                   : "Print a line for each texture, and group no findings",
       [&into](std::string_view) { into.verbosity = Verbosity::kVerbose; }},
  };
  arguments.insert(arguments.end(), rest.begin(), rest.end());
  return arguments;
}

void DeclareName(JobArguments& into, std::vector<Argument>& arguments) {
  const auto after = std::ranges::find(arguments, "--files-from", &Argument::names);
  arguments.insert(
      after,
      PathArgument("--name", "FILE", "Treat the input -, which is standard input, as if it lay at this path",
                   into.input_name));
}

void DeclarePack(Job& into, std::vector<Argument>& arguments) { AddArguments(PackFlags(into), arguments); }

}  // namespace lintex::cli
