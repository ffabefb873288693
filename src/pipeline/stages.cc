#include "pipeline/stages.h"

#include "blocks/compress.h"
#include "blocks/encoders.h"
#include "image/repack.h"
#include "pipeline/edits/edit.h"
#include "pipeline/mips/ocio_output.h"
#include "pipeline/output/compressing_sink.h"
#include "pipeline/output/file_error.h"
#include "pipeline/recipe/color_options.h"
#include "pipeline/recipe/like.h"
#include "pipeline/recipe/web.h"
#include "pipeline/source/neighbors.h"
#include "pipeline/source/swizzle.h"

namespace lintex {
namespace {

void ReportRecipe(const Recipe& recipe, const SourceImage& source, FileReport& report) {
  TextureInfo output = recipe.StoredInfo();
  if (recipe.color.ocio) report.ocio_space = recipe.color.ocio->from;
  if (recipe.color.icc.empty() && !recipe.color.ocio) report.input_transfer = recipe.color.transfer;
  report.output_transfer = output.transfer;
  report.format = output.format == Format::kU8 && output.transfer == kSrgb ? Format::kSrgb8 : output.format;
  report.width = output.shape.width;
  report.height = output.shape.height;
  report.levels = output.levels;
  if (HasOptionalAlpha(output.format) &&
      (output.alpha == AlphaMode::kNone || AllTexelsAre(source, TexelTrait::kOpaque)))
    output.channels = 3;
  // GPUs have no format of three plain channels.
  if (InfoOf(output.format).sample && output.channels == 3) output.channels = 4;
  report.gpu_bytes = output.GpuBytes();
}

void ReportError(const CompressResult& result, FileReport& report) {
  report.psnr = result.psnr;
  report.mean_angle = result.mean_angle;
  report.visible_psnr = result.visible.psnr;
}

std::shared_ptr<const NormalSpread> MeasureNormalSpread(const CookRequest& request, const Recipe& recipe) {
  if (recipe.roughness.channels.empty()) return nullptr;
  const auto input = std::ranges::find(request.inputs, InputSlot::kNormals, &CookInput::slot);
  if (input == request.inputs.end()) Fail("the normal map of --roughness-from is not among the inputs");
  const TextureOptions& options = request.options;
  return WithErrorContext("--roughness-from " + input->name, [&] {
    SourceImage normals = LoadInput(*input, request);
    // Flip it like the roughness.
    SwizzleAndFlip(normals, {.flip_x = options.flip_x, .flip_y = options.flip_y}, request.simd);
    const NormalEncoding encoding =
        FindNormalEncoding(normals, {options.normal_layout, options.normal_range});
    return std::make_shared<const NormalSpread>(normals, encoding, recipe, request.simd);
  });
}

std::optional<SourceImage> LoadReference(const CookRequest& request, Role role) {
  if (!request.options.like || !AsksForSameFormat(request.options, role)) return std::nullopt;
  const auto input = std::ranges::find(request.inputs, InputSlot::kReference, &CookInput::slot);
  if (input == request.inputs.end()) Fail("the file of --like is not among the inputs");
  return WithErrorContext("--like " + input->name, [&] { return LoadInput(*input, request); });
}

bool WritesRowByRow(const Recipe& recipe) {
  // For a texture of up to this, the memory that strips save is not worth setting up the encoder for each.
  constexpr uint64_t kMostTexelsCompressedWhole = uint64_t{2048} * 2048;
  if (!IsLaidOut(recipe.file) || recipe.ocio_output || recipe.exact_format) return false;
  return !recipe.compression || (recipe.output.shape.texels() > kMostTexelsCompressedWhole &&
                                 blocks::EncoderOf(recipe.compression->format).takes_strips());
}

Made WriteRowByRow(const Prepared& prepared, ByteSink& sink, FileReport& report) {
  const Recipe& recipe = prepared.recipe;
  if (!recipe.compression) {
    LaidOutFile file(sink, recipe.output, recipe.file);
    Condition(prepared.source, prepared.How(), file, report.findings);
    return {};
  }
  TextureInfo stored = recipe.StoredInfo();
  stored.channels = recipe.StoredFormat().channels;
  LaidOutFile file(sink, stored, recipe.file);
  CompressingSink strips(recipe.output, stored, EncodeSettingsOf(recipe, prepared.simd), file);
  Condition(prepared.source, prepared.How(), strips, report.findings);
  const CompressResult result = strips.Result();
  ReportError(result, report);
  return {.error = result.visible};
}

// Here the loss is in the file's own coding, and so is measured by reading it back.
Made WriteAndMeasure(Prepared prepared, ByteSink& sink, FileReport& report) {
  const Recipe recipe = prepared.recipe;
  const Helper* helper = prepared.helper;
  const Texture texture = FilterLevels(std::move(prepared), report);
  const Bytes file = EncodeFile(texture, recipe.file, helper);
  sink.WriteWhole(file);
  if (!IsLossy(recipe.file)) return {};
  const VisibleError error = MeasureFile(file, texture, recipe.visibility, helper);
  report.psnr = report.visible_psnr = error.psnr;
  report.mean_angle = error.mean_angle;
  return {.error = error};
}

Made MakeWhole(Prepared prepared, FileReport& report) {
  const Recipe recipe = prepared.recipe;
  const Simd simd = prepared.simd;
  return CompressLevels(FilterLevels(std::move(prepared), report), recipe, simd, report);
}

}  // namespace

Recipe ChooseRecipe(const Identified& texture, const CookRequest& request, FileReport& report,
                    const Trial& trial) {
  const std::optional<SourceImage> reference = LoadReference(request, texture.role.role);
  const RecipeContext context = {request.helper, reference ? &*reference : nullptr, request.is_in_gltf, trial,
                                 request.is_in_gltf && !request.has_other_readers};
  // A texture that the caller has identified itself may come with no input.
  const std::string name = request.inputs.empty() ? "" : request.inputs.front().name;
  const TextureOptions options = WithSpaceOfFile(request.options, texture.source.color, texture.role, name,
                                                 request.helper, report.findings);
  Recipe recipe = ResolveRecipe(texture.source, texture.role, options, context, report.findings);
  KeepWithinTile(request, recipe, report.findings);
  const Shape& shape = recipe.output.shape;
  if (shape != texture.source.shape) CheckLimits(request.limits, shape.width, shape.height, shape.pictures());
  ReportRecipe(recipe, texture.source, report);
  if (request.is_in_gltf && !IsGpuContainer(recipe.file.container))
    report.gpu_bytes = GpuBytesOfPicture(shape.texels());
  return recipe;
}

Prepared Edit(SourceImage source, const Recipe& recipe, const CookRequest& request, FileReport& report) {
  std::vector<NeighborTile> neighbors = LoadNeighbors(request, source, recipe);
  Edited edited = ApplyEdits(std::move(source), recipe, request.simd, request.helper, report.findings);
  std::shared_ptr<const NormalSpread> spread = MeasureNormalSpread(request, edited.rest);
  return {std::move(edited.source), std::move(edited.rest), std::move(spread),   request.simd,
          request.helper,           /*stream=*/nullptr,     std::move(neighbors)};
}

Prepared Prepare(Identified texture, const CookRequest& request, FileReport& report) {
  const Recipe recipe = ChooseRecipe(texture, request, report);
  return Edit(std::move(texture.source), recipe, request, report);
}

Texture FilterLevels(Prepared prepared, FileReport& report) {
  const SourceImage source = std::move(prepared.source);
  return prepared.recipe.ocio_output ? ConditionThroughOcio(source, prepared.How(), report.findings)
                                     : Condition(source, prepared.How(), report.findings);
}

Made CompressLevels(Texture plain, const Recipe& recipe, Simd simd, FileReport& report) {
  Texture stored = std::move(plain);
  std::optional<VisibleError> error;
  if (recipe.compression) {
    CompressResult result = Compress(stored, EncodeSettingsOf(recipe, simd));
    ReportError(result, report);
    report.gpu_bytes = result.texture.info.GpuBytes();
    stored = std::move(result.texture);
    error = result.visible;
  }
  return {recipe.exact_format ? Repack(std::move(stored), *recipe.exact_format) : std::move(stored), error};
}

Texture MakeTexture(Prepared prepared, FileReport& report) {
  return MakeWhole(std::move(prepared), report).texture.value();
}

Made Make(Prepared prepared, ByteSink& sink, FileReport& report) {
  sink.Begin(report);
  if (HasFidelity(prepared.recipe.file.container)) return WriteAndMeasure(std::move(prepared), sink, report);
  return WritesRowByRow(prepared.recipe) ? WriteRowByRow(prepared, sink, report)
                                         : MakeWhole(std::move(prepared), report);
}

void Write(const Made& made, const Recipe& recipe, ByteSink& sink) {
  if (made.texture) WriteTexture(*made.texture, recipe.file, sink);
}

}  // namespace lintex
