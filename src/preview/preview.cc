#include "preview/preview.h"

#include "check/check.h"
#include "codecs/decode.h"
#include "findings/codes.h"
#include "pipeline/cook.h"
#include "preview/page.h"
#include "run/schedule.h"

namespace lintex {
namespace {

// Beside what convert holds, a preview holds the whole texture, its file, and that file decoded.
constexpr uint64_t kMemoryFactor = 4;
constexpr uint64_t kMostTexelsShownWhole = uint64_t{4096} * 4096;
constexpr int kReducedSide = 1024;

// The result is read by its own tags, so that a wrong one shows.
Usage RoleOfResult(const Recipe& recipe) {
  Usage role = {recipe.output.role};
  if (recipe.normal) {
    role.normal.layout =
        recipe.StoredFormat().channels == 2 ? NormalLayout::kTwoChannel : recipe.normal->layout;
    role.normal.range = recipe.normal->output_range;
  }
  return role;
}

// What the source's view leaves for the result's.
struct SourceView {
  Shape shape;
  Region busiest;
  Thumbnail detail;
};

SourceView ViewSource(const CookRequest& request, FileReport& report, Views& views) {
  auto [source, role] = CheckTexture(request, report);
  const Reading reading = {role, request.options, request.simd};
  views.pictures = source.shape.pictures();
  const Region busiest = BusiestRegion(source, kDetailSide);
  SourceView view = {source.shape, busiest, MakeDetail(source, busiest, reading)};
  views.source = MakeThumbnail(std::move(source), kPictureSide, reading);
  return view;
}

void ViewResult(const CookRequest& request, SourceView source, FileReport& report, Views& views) {
  MemorySink sink;
  const Recipe recipe = Cook(request, sink, report);
  // What a reader finds in the file that convert would write.
  const DecodeOptions decoding = {
      {UINT64_MAX, UINT64_MAX}, request.simd, /*stored_mips=*/true, request.helper};
  const SourceImage result = DecodeImage(sink.Take(), ExtensionOf(recipe.file.container), decoding);
  const Reading reading = {RoleOfResult(recipe), {}, request.simd};
  views.result = MakeThumbnail(result, 0, kPictureSide, reading);
  if (recipe.compression && recipe.output.shape == source.shape) {
    views.source_detail = std::move(source.detail);
    views.result_detail = MakeDetail(result, source.busiest, reading);
  }
  for (int level = 1; level <= std::ssize(result.mips); ++level)
    views.mips.push_back(MakeThumbnail(result, level, kMipSide, reading));
}

class DiscardingSink : public ByteSink {
 public:
  void Reserve(uint64_t) override {}
  void WriteAt(uint64_t, ByteView) override {}
};

// The report is that of the whole texture, which is made as convert makes it and is not kept. The pictures,
// which are small anyway, come from a smaller one.
void ViewLargeResult(CookRequest request, SourceView source, FileReport& report, Views& views) {
  DiscardingSink sink;
  const Recipe recipe = Cook(request, sink, report);
  TextureOptions& options = request.options;
  options.max_size = std::min(options.max_size.value_or(kReducedSide), kReducedSide);
  options.pad = false;
  options.round_size.reset();
  options.size.reset();
  // The smaller one has the format that the whole one got.
  options.min_psnr = options.smallest = 0;
  if (recipe.goal.may_rise) {
    options.format = recipe.compression ? recipe.compression->format : recipe.output.format;
    options.color_format = options.normal_format = options.data_format = std::nullopt;
  }
  FileReport of_smaller;
  ViewResult(request, std::move(source), of_smaller, views);
}

void PreviewTask(const CookRequest& request, const Job& job, FileReport& report, Views& views) {
  FileReport checked;
  SourceView source = ViewSource(request, checked, views);
  try {
    if (source.shape.texels() > kMostTexelsShownWhole) {
      ViewLargeResult(request, std::move(source), report, views);
    } else {
      ViewResult(request, std::move(source), report, views);
    }
    EnforceStrict(job, request.options,
                  report);  // Check's findings come after this, as they would not fail a conversion.
    report.status = Status::kInspected;
  } catch (const Error& error) {
    report.error = error.what();
  }
  MergeFindings(checked.findings, report.findings);
}

}  // namespace

Preview MakePreview(const Job& job, const Plan& plan) {
  Job roomy = job;
  roomy.memory /= kMemoryFactor;
  std::vector<Views> views(plan.tasks.size() + plan.others.size());
  Report report = RunPlan(plan, roomy, [&](const Task& task, FileReport& file) {
    PreviewTask(task.ToRequest(job, *plan.finder), job, file,
                views[static_cast<size_t>(&task - plan.tasks.data())]);
  });
  std::string html = RenderPage(report, views, job.root);
  return {std::move(report), std::move(html)};
}

}  // namespace lintex
