#include "preview/preview.h"

#include "batch/schedule.h"
#include "check/check.h"
#include "preview/page.h"

namespace lintex {
namespace {

// Beside what convert holds, a preview holds the whole texture, its file, and that file decoded.
constexpr uint64_t kMemoryFactor = 4;

Bytes WholeFile(const Texture& texture, const FileStyle& style) {
  if (!IsLaidOut(style)) return EncodeFile(texture, style);
  FileLayout layout = LayOutFile(texture.info, style);
  Bytes file = std::move(layout.header);
  file.resize(layout.size);
  for (int level = 0; level < texture.info.levels; ++level) {
    const size_t size = texture.info.PictureBytes(level);
    const uint8_t* picture = texture.levels[level].data();
    for (const uint64_t offset : layout.offsets[level]) {
      std::copy_n(picture, size, file.data() + offset);
      picture += size;
    }
  }
  return file;
}

SourceImage WriteAndRead(const Texture& texture, const FileStyle& style, Simd simd) {
  const DecodeOptions decoding = {{UINT64_MAX, UINT64_MAX}, simd, /*stored_mips=*/true};
  return DecodeImage(WholeFile(texture, style), ExtensionOf(style.container), decoding);
}

// What a reader finds in the file that convert would write.
SourceImage ReadBack(Texture texture, const FileStyle& style, Simd simd) {
  SourceImage result = WriteAndRead(texture, style, simd);
  // The readers of EXR and TIFF give level 0 alone, so each further level goes through a file of its own.
  for (int level = 1 + static_cast<int>(result.mips.size()); level < texture.info.levels; ++level) {
    Texture single;
    single.info = texture.info;
    single.info.shape = texture.info.shape.AtLevel(level);
    single.info.levels = 1;
    single.levels.push_back(std::move(texture.levels[level]));
    result.mips.push_back(WriteAndRead(single, style, simd).pixels);
  }
  return result;
}

// The result is read by its own tags, so that a wrong one shows.
RoleDecision RoleOfResult(const Recipe& recipe) {
  RoleDecision role = {recipe.output.role};
  if (recipe.normal) {
    role.normal_layout =
        recipe.StoredFormat().channels == 2 ? NormalLayout::kTwoChannel : recipe.normal->layout;
    role.normal_range = recipe.normal->output_range;
  }
  return role;
}

void ViewResult(const Task& task, const Job& job, const RoleFinder& finder, const RoleDecision& source_role,
                FileReport& report, Views& views) {
  Prepared prepared = Prepare(task, job, finder, report);
  const Recipe recipe = prepared.recipe;
  std::optional<Region> detail;
  if (recipe.compression && recipe.output.shape == prepared.source.shape) {
    detail = BusiestRegion(prepared.source, kDetailSide);
    views.source_detail = MakeDetail(prepared.source, *detail, {source_role, task.options, job.simd});
  }
  const SourceImage result =
      ReadBack(MakeTexture(std::move(prepared), task, job, finder, report), recipe.file, job.simd);
  const Reading reading = {RoleOfResult(recipe), {}, job.simd};
  views.result = MakeThumbnail(result, 0, kPictureSide, reading);
  if (detail) views.result_detail = MakeDetail(result, *detail, reading);
  for (int level = 1; level < recipe.output.levels; ++level)
    views.mips.push_back(MakeThumbnail(result, level, kMipSide, reading));
}

RoleDecision ViewSource(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report,
                        Views& views) {
  const Identified identified = CheckTask(task, job, finder, report);
  views.pictures = identified.source.shape.pictures();
  views.source = MakeThumbnail(identified.source, 0, kPictureSide, {identified.role, task.options, job.simd});
  return identified.role;
}

// Where both have a code, convert's words stay, since they tell what was done, at the higher of the levels.
void AddFindings(const std::vector<Finding>& checked, std::vector<Finding>& findings) {
  for (const Finding& finding : checked) {
    const auto same = std::find_if(findings.begin(), findings.end(),
                                   [&](const Finding& other) { return other.code == finding.code; });
    if (same == findings.end()) {
      findings.push_back(finding);
    } else {
      same->level = std::max(same->level, finding.level);
    }
  }
}

void PreviewTask(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report,
                 Views& views) {
  FileReport checked;
  const RoleDecision role = ViewSource(task, job, finder, checked, views);
  try {
    ViewResult(task, job, finder, role, report, views);
    EnforceStrict(job, report);  // Check's findings come after this, as they would not fail a conversion.
    report.status = Status::kInspected;
  } catch (const Error& error) {
    report.error = error.what();
  }
  AddFindings(checked.findings, report.findings);
}

}  // namespace

Preview MakePreview(const Job& job) {
  Job roomy = job;
  roomy.memory /= kMemoryFactor;
  const Plan plan = MakePlan(job);
  const RoleFinder finder(plan.models);
  std::vector<Views> views(plan.tasks.size() + plan.others.size());
  Report report = RunPlan(plan, roomy, [&](const Task& task, FileReport& file) {
    PreviewTask(task, job, finder, file, views[static_cast<size_t>(&task - plan.tasks.data())]);
  });
  std::string html = RenderPage(report, views, job.root);
  return {std::move(report), std::move(html)};
}

}  // namespace lintex
