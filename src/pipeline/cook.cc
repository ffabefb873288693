#include "pipeline/cook.h"

#include "blocks/compress.h"
#include "image/repack.h"
#include "pipeline/compressing_sink.h"
#include "pipeline/edits/edit.h"
#include "pipeline/edits/swizzle.h"
#include "pipeline/mips/condition.h"
#include "pipeline/mips/ocio_output.h"
#include "pipeline/recipe/like.h"
#include "pipeline/streaming.h"

namespace lintex {
namespace {

void ReportRecipe(const Recipe& recipe, FileReport& report) {
  const TextureInfo output = recipe.StoredInfo();
  if (recipe.color.ocio) report.ocio_space = recipe.color.ocio->from;
  if (recipe.color.icc.empty() && !recipe.color.ocio) report.input_transfer = recipe.color.transfer;
  report.output_transfer = output.transfer;
  report.format = output.format == Format::kU8 && output.transfer == kSrgb ? Format::kSrgb8 : output.format;
  report.width = output.shape.width;
  report.height = output.shape.height;
  report.levels = output.levels;
}

std::optional<NormalSpread> MeasureNormalSpread(const CookRequest& request, const Recipe& recipe) {
  if (recipe.roughness.channels.empty()) return std::nullopt;
  for (const CookInput& input : request.inputs) {
    if (input.slot != InputSlot::kNormals) continue;
    return WithErrorContext("--roughness-from " + input.name, [&] {
      SourceImage normals = LoadInput(input, request);
      // It must lie as the roughness now does.
      SwizzleAndFlip(normals, {.flip_x = request.options.flip_x, .flip_y = request.options.flip_y},
                     request.simd);
      return NormalSpread(
          normals, FindNormalEncoding(normals, {request.options.normal_layout, request.options.normal_range}),
          recipe, request.simd);
    });
  }
  Fail("the normal map of --roughness-from is not among the inputs");
}

std::optional<SourceImage> LoadReference(const CookRequest& request, Role role) {
  if (!request.options.like || !AsksForSameFormat(request.options, role)) return std::nullopt;
  const auto input = std::ranges::find(request.inputs, InputSlot::kReference, &CookInput::slot);
  if (input == request.inputs.end()) Fail("the file of --like is not among the inputs");
  return WithErrorContext("--like " + input->name, [&] { return LoadInput(*input, request); });
}

Conditioning ConditioningOf(const Prepared& prepared) {
  return {prepared.recipe, prepared.simd, prepared.spread ? &*prepared.spread : nullptr, prepared.helper};
}

blocks::VectorChannels VectorChannelsOf(const Recipe& recipe) {
  const NormalLayout layout = recipe.normal.value_or(NormalHandling()).layout;
  return {layout == NormalLayout::kAlphaGreen ? 3 : 0, StoresZ(layout)};
}

CompressResult CompressAsPrepared(const Texture& plain, const Prepared& prepared) {
  const Recipe& recipe = prepared.recipe;
  return Compress(plain, recipe.compression->format, recipe.compression->quality, prepared.simd,
                  VectorChannelsOf(recipe), recipe.alpha.coverage_cutoff.value_or(0.5),
                  recipe.compression->rdo);
}

// For a smaller texture, the memory saved is not worth readying the encoder for each strip. Basis Universal
// needs the whole texture to tell whether it has alpha.
bool CompressesInStrips(const Recipe& recipe) {
  return recipe.compression && recipe.output.shape.texels() > uint64_t{2048} * 2048 && !recipe.ocio_output &&
         !recipe.exact_format && !recipe.StoredFormat().is_basis();
}

void FinishInStrips(const Prepared& prepared, ByteSink& sink, FileReport& report) {
  const Recipe& recipe = prepared.recipe;
  TextureInfo stored = recipe.StoredInfo();
  stored.channels = recipe.StoredFormat().channels;
  LaidOutFile file(sink, stored, recipe.file);
  CompressingSink strips(
      recipe.output, stored, [&](const Texture& strip) { return CompressAsPrepared(strip, prepared); }, file);
  Condition(prepared.source, ConditioningOf(prepared), strips, report.findings);
  const CompressResult result = strips.Result();
  report.psnr = result.psnr;
  report.mean_angle = result.mean_angle;
}

}  // namespace

Prepared Prepare(Identified identified, const CookRequest& request, FileReport& report) {
  auto& [source, role] = identified;
  const std::optional<SourceImage> model = LoadReference(request, role.role);
  Recipe recipe = ResolveRecipe(source, role, request.options, request.helper, report.findings,
                                model ? &*model : nullptr);
  const Shape& shape = recipe.output.shape;
  if (shape != source.shape) CheckLimits(request.limits, shape.width, shape.height, shape.pictures());
  ReportRecipe(recipe, report);
  ApplyEdits(source, recipe, request.simd, request.helper, report.findings);
  std::optional<NormalSpread> spread = MeasureNormalSpread(request, recipe);
  return {std::move(source), std::move(recipe), std::move(spread), request.simd, request.helper};
}

Texture MakeTexture(Prepared prepared, FileReport& report) {
  const Recipe& recipe = prepared.recipe;
  Texture texture = recipe.ocio_output
                        ? ConditionThroughOcio(prepared.source, ConditioningOf(prepared), report.findings)
                        : Condition(prepared.source, ConditioningOf(prepared), report.findings);
  prepared.source = {};
  if (recipe.compression) {
    CompressResult blocks = CompressAsPrepared(texture, prepared);
    report.psnr = blocks.psnr;
    report.mean_angle = blocks.mean_angle;
    texture = std::move(blocks.texture);
  }
  return recipe.exact_format ? Repack(std::move(texture), *recipe.exact_format) : std::move(texture);
}

void Finish(Prepared prepared, ByteSink& sink, FileReport& report) {
  sink.Begin(report);
  const FileStyle style = prepared.recipe.file;
  if (IsLaidOut(style) && CompressesInStrips(prepared.recipe)) return FinishInStrips(prepared, sink, report);
  if (!IsLaidOut(style) || !prepared.recipe.RowsAreFinal())
    return WriteTexture(MakeTexture(std::move(prepared), report), style, sink);
  // These rows go into the file as they are made, so the texture is never held whole.
  LaidOutFile file(sink, prepared.recipe.output, style);
  Condition(prepared.source, ConditioningOf(prepared), file, report.findings);
}

void Cook(CookRequest request, ByteSink& sink, FileReport& report) {
  if (CookAsStream(request, sink, report)) return;
  Finish(Prepare(Identify(request, StoredMips::kAsNeeded, report), request, report), sink, report);
}

void DryRun(const CookRequest& request, FileReport& report) {
  const Prepared prepared = Prepare(Identify(request, StoredMips::kAsNeeded, report), request, report);
  if (prepared.recipe.ocio_output) {
    ConditionThroughOcio(prepared.source, ConditioningOf(prepared),
                         report.findings);  // Only it can tell the values.
  } else {
    SurveyValues(prepared.source, ConditioningOf(prepared), report.findings);
  }
  CheckWritable(prepared.recipe.StoredInfo(), prepared.recipe.file);
}

}  // namespace lintex
