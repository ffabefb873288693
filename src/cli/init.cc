#include "init/init.h"

#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "cli/print.h"

namespace lintex::cli {
namespace {

struct InitArguments : JobArguments {
  fs::path rules_file;
};

InitResult InitWithProgress(const InitArguments& given) {
  Job job = given.job;
  const Progress progress(job, given.verbosity);
  return InitRules(job, given.rules_file);
}

ExitCode RunInit(const InitArguments& given) {
  const InitResult result = InitWithProgress(given);
  if (result.written.empty()) PrintResult(result.text);
  if (!result.hidden_rules.empty()) {
    PrintMessage(Severity::kWarning,
                 fmt::format("{} no longer applies to this tree; copy the rules that it still needs",
                             ToUtf8(result.hidden_rules)));
  }
  if (given.verbosity == Verbosity::kQuiet) return ExitCode::kDone;
  const std::string where = result.written.empty() ? "" : " in " + Printable(ToUtf8(result.written));
  PrintStatus(fmt::format("images surveyed: {}; rules{}: {}; left to settle: {}\n", result.images, where,
                          result.rules, result.doubtful_images));
  return ExitCode::kDone;
}

}  // namespace

Command InitCommand() {
  const auto given = std::make_shared<InitArguments>();
  std::vector<Argument> arguments = {
      Required({.names = "DIR",
                .help = "The folder to survey",
                .set = [given = given.get()](
                           std::string_view text) { given->job.inputs = {PathFromUtf8(text)}; }}),
      PathArgument("-o,--output", "FILE",
                   "The file to write in place of DIR/lintex.toml; - is standard output", given->rules_file)};
  for (Argument& argument : DeclareJob(*given, JobScope::kSources)) {
    if (IsListed(argument.names,
                 "--naming --exclude --threads --memory --limit-side --limit-texels -q,--quiet"))
      arguments.push_back(std::move(argument));
  }
  return {.name = "init",
          .summary = "Survey a tree, and write a lintex.toml with its conventions and its doubtful files",
          .examples = {"lintex init assets/", "lintex init assets/ -o - | less"},
          .arguments = std::move(arguments),
          .run = [given] { return RunInit(*given); }};
}

}  // namespace lintex::cli
