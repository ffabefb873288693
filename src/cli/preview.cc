#include "preview/preview.h"

#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "os/file.h"
#include "report/text.h"

namespace lintex::cli {

Command PreviewCommand() {
  struct Given : JobArguments {
    fs::path page;
  };
  const auto given = std::make_shared<Given>();
  std::vector<Argument> arguments = DeclareJob(*given);
  arguments.insert(arguments.begin(),
                   Required(PathArgument("-o,--output", "PAGE", "The .html file to write", given->page)));
  DeclarePack(given->job, arguments);
  const auto run = [given] {
    if (LowerExtension(given->page) != ".html" && LowerExtension(given->page) != ".htm")
      FailUsage("-o {}: the page's name must end in .html", ToUtf8(given->page));
    Job job = given->Finish();
    Progress progress(job, given->verbosity);
    const Preview preview = MakePreview(job, given->PlanJob(job, given->page));
    os::WriteFile(given->page, AsBytes(preview.html));
    progress.PrintSummary(preview.report);
    given->SaveReport(preview.report);
    return HasFailure(preview.report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "preview",
          .summary = "Write one web page that shows each texture's role, findings, result and mips",
          .examples = {"lintex preview assets/ -o review.html",
                       "lintex preview assets/ -o review.html --format srgb8 --filter kaiser"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
