#include "preview/preview.h"

#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "report/text.h"

namespace lintex::cli {

Command PreviewCommand() {
  struct Given : JobArguments {
    fs::path page;
  };
  const auto given = std::make_shared<Given>();
  std::vector<Argument> arguments = DeclareJob(*given);
  arguments.insert(
      arguments.begin(),
      Required(PathArgument("-o,--output", "PAGE",
                            "A small .html file, or a folder for every picture whole and without loss",
                            given->page)));
  DeclarePack(given->job, arguments);
  const auto run = [given] {
    const PreviewOutput output = PreviewOutputAt(given->page);
    Job job = given->Finish();
    Progress progress(job, given->verbosity);
    const Report report = WritePreview(given->PlanAllTargets(job, output.page), output);
    progress.PrintSummary(report);
    given->SaveReport(report);
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "preview",
          .summary = "Write a web page that compares each texture with its result, texel by texel",
          .examples = {"lintex preview assets/ -o review.html --preset desktop",
                       "lintex preview assets/ -o site/ --preset mobile --max-size 1024"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
