#include "run/brdf_table.h"

#include "base/parallel.h"
#include "base/words.h"
#include "helper/reader_programs.h"
#include "image/container.h"
#include "kernels/simd.h"
#include "options/job_checks.h"
#include "os/file.h"
#include "os/status.h"
#include "pipeline/cook.h"
#include "pipeline/lighting/environment.h"
#include "run/schedule.h"

namespace lintex {

FileReport WriteBrdfTable(const Job& job) {
  ValidateJob(job);
  ResolveSimd(job.simd);
  const std::optional<Container> container = ContainerOfExtension(LowerExtension(job.output));
  if (!container || os::IsFolder(job.output))
    FailUsage("-o {}: the BRDF table is one file, such as brdf.ktx2", ToUtf8(job.output));
  if (job.options.container.value_or(*container) != container)
    FailUsage("--container {} contradicts the output {}", Name(*job.options.container), ToUtf8(job.output));
  CookRequest settings = {.options = job.options, .limits = job.limits, .simd = job.simd};
  settings.helper = &ReaderPrograms();
  settings.options.container = container;
  CheckOptions(settings.options);

  FileReport report = {.input = job.output, .output = job.output};
  try {
    MemorySink sink;
    WithThreads(job.threads, [&] { Cook(BrdfTable(settings), sink, report); });
    EnforceStrict(job, job.options, report);
    const Bytes file = sink.Take();
    os::WriteFile(job.output, file);
    report.bytes = file.size();
    report.status = Status::kConverted;
  } catch (const Error& error) {
    report.error = error.what();
    report.status = Status::kFailed;
  }
  std::erase_if(report.findings, [&](const Finding& each) { return job.options.ignore.contains(each.code); });
  return report;
}

}  // namespace lintex
