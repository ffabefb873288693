#include "pipeline/edits/edit.h"

#include "image/cube.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/edits/move_normals.h"
#include "pipeline/edits/pad.h"
#include "pipeline/edits/panorama.h"
#include "pipeline/mips/condition.h"

namespace lintex {
namespace {

// The projection must average linear light, so the recipe's color steps are taken first.
void ProjectOntoCube(Edited& edited, Simd simd, std::vector<Finding>& findings) {
  SourceImage& source = edited.source;
  ResampleAsLight(edited, source.shape, SampleType::kF32, simd, findings);
  const bool is_weighted = edited.rest.alpha.use == AlphaUse::kWeight;
  const kernels::RowKernels kernels(simd);
  const auto width = static_cast<size_t>(source.shape.width);
  const PlanarImage panorama(source.shape.width, source.shape.height, 4, [&](int y, PlaneRow row) {
    kernels.unpack(source.pixels.Row(y), source.pixels.layout(), nullptr, row.First(4), width);
    if (is_weighted) kernels.weigh(row.First(4), 3, width);
  });
  source.pixels = {};
  source.shape = CubeShapeOfPanorama(source.shape);
  source.pixels = ProjectPanorama(panorama, source.shape.width, is_weighted, simd);
  source.is_panorama = false;
}

}  // namespace

void ResampleAsLight(Edited& edited, Shape shape, SampleType type, Simd simd,
                     std::vector<Finding>& findings) {
  SourceImage& source = edited.source;
  Recipe& recipe = edited.rest;
  Recipe linear = {.output = {.format = InfoOf(type).format,
                              .shape = shape,
                              .role = recipe.output.role,
                              .alpha = recipe.output.alpha},
                   .color = std::exchange(recipe.color, {}),
                   .alpha = recipe.alpha,
                   .normal = recipe.normal};
  linear.alpha.premultiply = false;
  Texture light = Condition({std::move(source.pixels), source.shape}, {linear, simd}, findings);
  source.pixels = light.TakeImage(0, type);
  source.shape = shape;

  recipe.alpha.unpremultiply = Unpremultiply::kNo;
  recipe.alpha.multiplies_back = false;
  if (const std::optional<NormalHandling>& done = linear.normal)
    recipe.normal = {.layout = done->layout,
                     .input_range = done->output_range,
                     .output_range = done->output_range,
                     .normalize = true};
}

bool HasEdits(const SourceImage& source, const Recipe& recipe) {
  return (recipe.normal && recipe.normal->moves_x_to_red) ||
         recipe.alpha.unpremultiply == Unpremultiply::kEncodedValues || recipe.alpha.bleed ||
         recipe.color.ocio || source.is_panorama || recipe.content == source.shape;
}

Edited ApplyEdits(SourceImage source, const Recipe& recipe, Simd simd, const Helper* helper,
                  std::vector<Finding>& findings) {
  if (!HasEdits(source, recipe)) return {std::move(source), recipe};
  if (const std::optional<NormalHandling>& normal = recipe.normal; normal && normal->moves_x_to_red) {
    const NormalLayout plain =
        StoresZ(normal->input_layout) ? NormalLayout::kTangent : NormalLayout::kTwoChannel;
    MoveNormals(source, {normal->input_layout, plain, normal->input_range}, simd);
  }
  EditEachLevel(source, [&](Image level, const Shape& shape) {
    if (recipe.alpha.unpremultiply == Unpremultiply::kEncodedValues)
      level = UnpremultiplyEncoded(level, recipe.alpha.exceeds_alpha || IsFloat(level.layout().type)
                                              ? SampleType::kF32
                                              : SampleType::kU16);
    if (recipe.alpha.bleed) Bleed(level, shape);
    if (recipe.color.ocio) level = Required(helper, "OpenColorIO").ConvertWithOcio(level, *recipe.color.ocio);
    return level;
  });
  Edited edited = {std::move(source), recipe};
  edited.rest.color.ocio.reset();
  if (edited.source.is_panorama) ProjectOntoCube(edited, simd, findings);
  // Padding alone leaves every texel of the source as it is.
  if (recipe.content == edited.source.shape) {
    Pad(edited.source, recipe.output.shape);
    edited.rest.content.reset();
  }
  return edited;
}

}  // namespace lintex
