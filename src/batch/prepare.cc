#include "batch/prepare.h"

#include "blocks/compress.h"
#include "findings/codes.h"
#include "image/orient.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/edits/assemble.h"

namespace lintex {
namespace {

Identified IdentifyOne(const Source& source, const RoleQuery& query, const RoleFinder& finder,
                       const DecodeOptions& decoding) {
  Identified one = {DecodeImage(source.Read().view(), LowerExtension(source.Name()), decoding)};
  one.role = finder.Decide(query, one.source);
  if (one.source.orientation != 1 && !one.role.under_gltf) {
    one.source.findings.push_back(MakeNote(
        FindingCode::kOrientationApplied,
        fmt::format("the texels were moved as its Exif orientation {} says", one.source.orientation)));
    MakeUpright(one.source);
  }
  return one;
}

// Runs `action`, naming `path` in what it throws.
template <typename Action>
auto Blaming(std::string_view what, const fs::path& path, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    Fail("{}{}: {}", what, ToUtf8(path), error.what());
  }
}

// One recipe serves all the parts, so what it takes from `whole` must hold for each.
void FitPart(Identified& part, RoleDecision& whole, const TextureOptions& options,
             std::vector<Finding>& findings) {
  if (whole.role == Role::kNormal && part.role.role == Role::kNormal) {
    if (part.role.normal_range != whole.normal_range)
      Fail("only one of it and another input holds signed normals; --normal-range settles it");
    const auto has_z = [](NormalLayout layout) {
      return layout == NormalLayout::kTangent || layout == NormalLayout::kObject;
    };
    if (part.role.normal_layout != whole.normal_layout &&
        !(has_z(part.role.normal_layout) && has_z(whole.normal_layout)))
      Fail("it keeps its normals in other channels than another input");
    if (part.role.normal_layout == NormalLayout::kObject) whole.normal_layout = NormalLayout::kObject;
  }
  if (whole.role == Role::kColor && !options.input_transfer && part.role.transfer != whole.transfer)
    Fail("materials give it another curve than another input; --input-transfer overrides both");
  if (options.input_transfer || part.role.under_gltf) part.source.color = {};
  const bool is_picture = whole.role == Role::kColor || whole.role == Role::kUi;
  if (is_picture && !options.input_alpha && AlphaIsPadding(part.source, findings))
    MakeOpaque(part.source.pixels);
}

Identified IdentifyJoined(const Task& task, const Job& job, const RoleFinder& finder,
                          const DecodeOptions& decoding) {
  std::vector<Identified> parts;
  RoleDecision role;
  for (const Source& source : task.sources) {
    Blaming("", source.Name(), [&] {
      Identified part = IdentifyOne(source, task.QueryFor(source), finder, decoding);
      const Shape& shape = part.source.shape;
      CheckLimits(job.limits, shape.width, shape.height, task.sources.size() * shape.pictures());
      const bool is_sure = part.role.confidence == Confidence::kHigh;
      if (parts.empty() || (is_sure && role.confidence == Confidence::kLow)) role = part.role;
      if (is_sure && part.role.role != role.role)
        Fail("it is {}, but an earlier input is {}; --role settles it", Name(part.role.role),
             Name(role.role));
      parts.push_back(std::move(part));
    });
  }
  std::vector<SourceImage> images;
  std::vector<Finding> findings;
  for (size_t i = 0; i < parts.size(); ++i) {
    Blaming("", task.sources[i].Name(), [&] {
      for (const Finding& finding : parts[i].source.findings) findings.push_back(finding);
      FitPart(parts[i], role, task.options, findings);
      images.push_back(std::move(parts[i].source));
      CheckSameKind(images.front(), images.back(), role.role);
    });
  }
  Identified whole = {Assemble(std::move(images), job.cubemap, job.array), std::move(role)};
  whole.source.findings = std::move(findings);
  return whole;
}

// What lintex once left untouched takes no curve when it is converted again, whatever it looks like. `check`
// does without this, since there the first decision is on trial.
void HeedCookedRole(Identified& identified, FileReport& report) {
  const std::optional<Role> cooked = identified.source.cooked_role;
  RoleDecision& role = identified.role;
  if (!cooked || role.is_assigned) return;
  if (cooked == Role::kData && (role.role != Role::kColor || role.is_named_color)) return;
  role = {*cooked, Confidence::kHigh,
          cooked == Role::kUi ? "lintex cooked it as ui" : "lintex cooked it as not color"};
  report.role = role.role;
  report.confidence = role.confidence;
  report.reason = role.reason;
  report.findings = identified.source.findings;
}

blocks::VectorChannels VectorChannelsOf(NormalLayout layout) {
  return {layout == NormalLayout::kAlphaGreen ? 3 : 0,
          layout == NormalLayout::kTangent || layout == NormalLayout::kObject};
}

}  // namespace

Identified Identify(const Task& task, const Job& job, const RoleFinder& finder, const DecodeOptions& decoding,
                    FileReport& report) {
  const Source& first = task.sources[0];
  Identified identified = job.cubemap || job.array
                              ? IdentifyJoined(task, job, finder, decoding)
                              : IdentifyOne(first, task.QueryFor(first), finder, decoding);
  report.role = identified.role.role;
  report.confidence = identified.role.confidence;
  report.reason = identified.role.reason;
  report.width = identified.source.shape.width;
  report.height = identified.source.shape.height;
  report.findings = identified.source.findings;
  for (const Finding& finding : identified.role.findings) report.findings.push_back(finding);
  return identified;
}

Prepared Prepare(const Task& task, const Job& job, const RoleFinder& finder, FileReport& report) {
  Identified identified = Identify(task, job, finder, {job.limits, job.simd}, report);
  HeedCookedRole(identified, report);
  Recipe recipe = ResolveRecipe(identified.source, identified.role, task.options, report.findings);
  const TextureInfo& output = recipe.output;
  if (recipe.color.icc.empty()) report.input_transfer = recipe.color.transfer;
  report.output_transfer = output.transfer;
  report.format = output.format == Format::kU8 && output.transfer == kSrgb && !recipe.compression
                      ? Format::kSrgb8
                      : recipe.StoredFormat().format;
  report.width = output.shape.width;
  report.height = output.shape.height;
  report.levels = output.levels;
  return {std::move(identified.source), std::move(recipe)};
}

std::optional<NormalSpread> MeasurePairedNormals(const Task& task, const Job& job, const RoleFinder& finder,
                                                 const Recipe& recipe) {
  if (recipe.roughness_channels.empty() || !task.paired) return std::nullopt;
  const Source& source = *task.paired;
  return Blaming("--roughness-from ", source.path, [&] {
    const RoleQuery query = {.path = source.path,
                             .forced = ForcedRole{Role::kNormal},
                             .use_materials = false,
                             .normal_range = task.options.normal_range};
    const Identified normals = IdentifyOne(source, query, finder, {job.limits, job.simd});
    return NormalSpread(normals.source, ResolveNormal(normals.source, normals.role, task.options), recipe,
                        job.simd);
  });
}

Texture MakeTexture(Prepared prepared, const Task& task, const Job& job, const RoleFinder& finder,
                    FileReport& report) {
  const Recipe& recipe = prepared.recipe;
  const std::optional<NormalSpread> spread = MeasurePairedNormals(task, job, finder, recipe);
  Texture plain =
      Condition(std::move(prepared.source), {recipe, job.simd, spread ? &*spread : nullptr}, report.findings);
  if (!recipe.compression) return plain;
  CompressResult blocks = Compress(plain, recipe.compression->format, recipe.compression->quality, job.simd,
                                   VectorChannelsOf(recipe.normal.value_or(NormalHandling()).layout));
  report.psnr = blocks.psnr;
  report.mean_angle = blocks.mean_angle;
  return std::move(blocks.texture);
}

}  // namespace lintex
