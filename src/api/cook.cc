// The public Cook of include/lintex/cook.h.
#include "lintex/cook.h"

#include "base/parallel.h"
#include "base/words.h"
#include "helper/reader_programs.h"
#include "kernels/simd.h"
#include "options/option_table.h"
#include "pipeline/cook.h"
#include "pipeline/source/assemble.h"

namespace lintex {
namespace {

CookInput InputFor(const NamedImage& image, InputSlot slot, const TextureOptions& options) {
  CookInput input = {
      slot, image.name, [bytes = image.bytes] { return InputData(bytes); },
      ContextOfName(ToUtf8(PathFromUtf8(image.name).filename()), options.naming.value_or(Naming::kAuto))};
  if (options.role) input.context.forced = {*options.role, fmt::format("--role {}", Name(*options.role))};
  input.context.normal_range = options.normal_range;
  return input;
}

CookRequest RequestFor(const CookJob& job) {
  if (job.images.empty()) FailUsage("no image is given");
  CookRequest request = {
      {}, AssemblyOfFlags(job.cubemap, job.array, job.volume), job.options, job.limits, job.simd};
  request.helper = &ReaderPrograms();
  size_t pictures = 0;
  for (const NamedImage& image : job.images) {
    bool is_named = false;
    for (const auto& [slot, path] : kInputOptions) {
      const std::optional<fs::path>& option = job.options.*path;
      if (!option || PathFromUtf8(image.name) != PairedPath(*option, PathFromUtf8(job.images[0].name)))
        continue;
      request.inputs.push_back(InputFor(image, slot, job.options));
      is_named = true;
    }
    // The first image may be a normal map that widens the roughness in its own alpha.
    if (is_named && &image != job.images.data()) continue;
    request.inputs.insert(request.inputs.begin() + static_cast<ptrdiff_t>(pictures++),
                          InputFor(image, InputSlot::kPicture, job.options));
  }
  CheckPictureCount(request.assembly, pictures);
  return request;
}

}  // namespace

CookedTexture Cook(const CookJob& job) {
  ResolveSimd(job.simd);
  CheckOptions(job.options);
  if (job.threads < 0) FailUsage("threads is {}, but cannot be negative", job.threads);
  const CookRequest request = RequestFor(job);
  MemorySink sink;
  FileReport report = {.input = PathFromUtf8(job.images[0].name)};
  WithThreads(job.threads, [&] { Cook(request, sink, report); });
  std::erase_if(report.findings,
                [&](const Finding& finding) { return job.options.ignore.contains(finding.code); });
  report.status = Status::kConverted;
  return {sink.Take(), std::move(report)};
}

}  // namespace lintex
