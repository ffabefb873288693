#include "run/extract.h"

#include <memory>

#include "cli/commands.h"
#include "cli/job_arguments.h"
#include "report/text.h"
#include "store/protection.h"

namespace lintex::cli {

Command ExtractCommand() {
  struct Given : JobArguments {
    bool levels = false;
    bool keep_extension = false;
  };
  const auto given = std::make_shared<Given>();
  std::vector<Argument> arguments = DeclareJob(*given, JobScope::kSources);
  arguments.insert(
      arguments.begin(),
      {Required(PathArgument("-o,--output", "DIR", "The folder to write into", given->job.output)),
       FlagArgument("--levels", "Write the mips too", given->levels),
       FlagArgument("--keep-extension", "Name the files of a.dds a.dds.png and so on", given->keep_extension),
       FlagArgument("--force", "Overwrite files that hold something else", given->job.force)});
  const auto run = [given] {
    Job job = given->Finish();
    if (given->keep_extension) job.options.keep_extension = true;
    Progress progress(job, given->verbosity);
    const Plan plan = PlanExtraction(job);
    CheckSideFiles(std::array{given->report}, std::array{given->files_from, job.rules}, plan);
    const Report report =
        RunExtraction(job, plan, given->levels ? ExtractLevels::kAll : ExtractLevels::kFirst);
    progress.PrintSummary(report);
    given->SaveReport(report);
    return HasFailure(report) ? ExitCode::kFailed : ExitCode::kDone;
  };
  return {.name = "extract",
          .summary = "Write each face, layer and slice of a texture as a PNG or EXR file",
          .examples = {"lintex extract sky.dds -o faces/", "lintex extract fog.ktx2 -o slices/ --levels"},
          .arguments = std::move(arguments),
          .run = run};
}

}  // namespace lintex::cli
