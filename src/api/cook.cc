// The public Cook of include/lintex/cook.h.
#include "api/cook.h"

#include "base/parallel.h"
#include "base/words.h"
#include "helper/reader_programs.h"
#include "kernels/simd.h"
#include "options/option_table.h"
#include "pipeline/cook.h"
#include "pipeline/source/assemble.h"
#include "plan/picture_order.h"

namespace lintex {
namespace {

InputData DataOf(const NamedImage& image, const std::optional<Image>& pixels, const Limits& limits) {
  if (!pixels) return image.bytes;
  CheckLimits(limits, pixels->width(), pixels->height());
  return SourceImage{.pixels = *pixels, .shape = {pixels->width(), pixels->height()}};
}

CookInput InputFor(const NamedImage& image, const std::optional<Image>& pixels, InputSlot slot,
                   const CookJob& job) {
  const TextureOptions& options = job.options;
  CookInput input = {
      slot, image.name, [&image, &pixels, &job] { return DataOf(image, pixels, job.limits); },
      ContextOfName(ToUtf8(PathFromUtf8(image.name).filename()), options.naming.value_or(Naming::kAuto))};
  if (options.role) input.context.forced = {*options.role, fmt::format("--role {}", Name(*options.role))};
  input.context.normal_range = options.normal_range;
  return input;
}

CookRequest RequestFor(const CookJob& job, std::span<const std::optional<Image>> pixels) {
  if (job.images.empty()) FailUsage("no image is given");
  CookRequest request = {
      {}, AssemblyOfFlags(job.cubemap, job.array, job.volume), job.options, job.limits, job.simd};
  request.helper = &ReaderPrograms();
  size_t pictures = 0;
  for (size_t i = 0; i < job.images.size(); ++i) {
    const NamedImage& image = job.images[i];
    bool is_named = false;
    for (const auto& [slot, path] : kInputOptions) {
      const std::optional<fs::path>& option = job.options.*path;
      if (!option || PathFromUtf8(image.name) != PairedPath(*option, PathFromUtf8(job.images[0].name)))
        continue;
      request.inputs.push_back(InputFor(image, pixels[i], slot, job));
      is_named = true;
    }
    // The first image may be a normal map that widens the roughness in its own alpha.
    if (is_named && i > 0) continue;
    request.inputs.insert(request.inputs.begin() + static_cast<ptrdiff_t>(pictures++),
                          InputFor(image, pixels[i], InputSlot::kPicture, job));
  }
  CheckPictureCount(request.assembly, pictures);
  if (auto* joined = std::get_if<JoinedPictures>(&request.assembly))
    OrderPictures(std::span(request.inputs).first(pictures), *joined);
  return request;
}

}  // namespace

CookedTexture Cook(const CookJob& job) {
  return CookWithPixels(job, std::vector<std::optional<Image>>(job.images.size()));
}

CookedTexture CookWithPixels(const CookJob& job, std::span<const std::optional<Image>> pixels) {
  ResolveSimd(job.simd);
  CheckOptions(job.options);
  if (job.threads < 0) FailUsage("threads is {}, but cannot be negative", job.threads);
  const CookRequest request = RequestFor(job, pixels);
  MemorySink sink;
  FileReport report = {.input = PathFromUtf8(job.images[0].name)};
  WithThreads(job.threads, [&] { Cook(request, sink, report); });
  std::erase_if(report.findings,
                [&](const Finding& finding) { return job.options.ignore.contains(finding.code); });
  report.status = Status::kConverted;
  return {sink.Take(), std::move(report)};
}

}  // namespace lintex
