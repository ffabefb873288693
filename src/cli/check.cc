#include "check/check.h"

#include <memory>

#include "base/words.h"
#include "check/formats.h"
#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "cli/print.h"
#include "options/option_table.h"
#include "report/json.h"

namespace lintex::cli {
namespace {

enum class Style { kText, kJson, kSarif, kJunit };

struct Given : JobArguments {
  std::optional<Style> style;

  void SetStyle(Style wanted) {
    if (style.value_or(wanted) != wanted) FailUsage("give only one of --json, --sarif and --junit");
    style = wanted;
  }
};

std::vector<Argument> DeclareCheck(Given& given) {
  const auto flag = [&given](const char* name, const char* help, Style style) {
    return Argument{name, "", help, [&given, style](std::string_view) { given.SetStyle(style); }};
  };
  std::vector<Argument> arguments = {
      flag("--json", "Print JSON", Style::kJson),
      flag("--sarif", "Print SARIF 2.1.0, for code scanning", Style::kSarif),
      flag("--junit", "Print JUnit XML, with a test for each file", Style::kJunit),
      EngineToCheckFlag(given.job)};
  for (Argument& argument : DeclareJob(given, JobScope::kSources)) arguments.push_back(std::move(argument));
  DeclareName(given, arguments);
  return arguments;
}

std::string Render(const Report& report, const Given& given) {
  switch (given.style.value_or(Style::kText)) {
    case Style::kJson:
      return ReportToJson(report);
    case Style::kSarif: {
      SarifLog log = CheckToSarif(report);
      if (!log.left_out.empty()) PrintMessage(Severity::kWarning, log.left_out);
      return std::move(log.text);
    }
    case Style::kJunit:
      return CheckToJunit(report, given.job.strict);
    case Style::kText:
      break;
  }
  const Severity failing = given.job.strict ? Severity::kWarning : Severity::kError;
  return CheckToText(report, given.verbosity == Verbosity::kQuiet ? failing : Severity::kNote,
                     given.verbosity == Verbosity::kVerbose);
}

Report CheckWithProgress(const Given& given) {
  Pipes pipes;
  Job job = given.Finish(pipes);
  Progress progress(job, given.verbosity);
  // Findings are this command's result, and go to stdout in the order of the inputs.
  job.on_file = [show = job.on_file](FileReport file, size_t done, size_t total) {
    file.findings.clear();
    show(file, done, total);
  };
  Plan plan = PlanCheck(job);
  given.ProtectInputs(plan);
  pipes.ConnectInput(plan);
  return Check(job, plan);
}

ExitCode RunCheck(const Given& given) {
  if (given.report == "-" && given.style.value_or(Style::kJson) != Style::kJson)
    FailUsage("--report - and --sarif or --junit both want standard output");
  const bool strict = given.job.strict;
  const Report report = CheckWithProgress(given);
  if (given.report != "-") PrintResult(Render(report, given));
  given.SaveReport(report);
  if (given.verbosity != Verbosity::kQuiet) PrintStatus(SummarizeCheck(report, strict) + '\n');
  const auto fails = [&](const FileReport& file) { return Fails(file, strict); };
  return std::any_of(report.files.begin(), report.files.end(), fails) ? ExitCode::kFailed : ExitCode::kDone;
}

}  // namespace

Command CheckCommand() {
  const auto given = std::make_shared<Given>();
  return {
      .name = "check",
      .summary = "Find gamma and content faults in sources and in cooked KTX, DDS and ASTC files",
      .examples = {"lintex check assets/ cooked/", "lintex check assets/ --strict --ignore jpeg-normal-map",
                   "lintex check cooked/ --sarif > lintex.sarif"},
      .arguments = DeclareCheck(*given),
      .run = [given] { return RunCheck(*given); }};
}

}  // namespace lintex::cli
