#include "batch/prepare.h"

#include "blocks/compress.h"
#include "image/orient.h"
#include "pipeline/assemble.h"

namespace lintex {
namespace {

Identified IdentifyOne(const Source& source, const RoleQuery& query, const RoleFinder& finder,
                       const DecodeOptions& decoding) {
  Identified one = {DecodeImage(source.Read().view(), LowerExtension(source.Name()), decoding)};
  one.role = finder.Decide(query, one.source);
  if (one.source.orientation != 1 && !one.role.under_gltf) {
    one.source.findings.push_back(
        {"orientation-applied", Severity::kNote,
         fmt::format("the texels were moved as its Exif orientation {} says", one.source.orientation)});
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

Identified IdentifyJoined(const Task& task, const Job& job, const RoleFinder& finder,
                          const DecodeOptions& decoding) {
  std::vector<SourceImage> parts;
  RoleDecision role;
  std::vector<Finding> findings;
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
      if (task.options.input_transfer || role.under_gltf) part.source.color = {};
      for (const Finding& finding : part.source.findings) findings.push_back(finding);
      parts.push_back(std::move(part.source));
    });
  }
  for (size_t i = 1; i < parts.size(); ++i)
    Blaming("", task.sources[i].Name(), [&] { CheckSameKind(parts[0], parts[i], role.role); });
  Identified whole = {Assemble(std::move(parts), job.cubemap, job.array), std::move(role)};
  whole.source.findings = std::move(findings);
  return whole;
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
    const RoleQuery query = {
        .path = source.path, .forced = ForcedRole{Role::kNormal}, .use_materials = false};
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
