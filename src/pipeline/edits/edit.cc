#include "pipeline/edits/edit.h"

#include "pipeline/edits/alpha_edits.h"
#include "pipeline/edits/channels.h"
#include "pipeline/edits/cube_layouts.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/edits/pad.h"
#include "pipeline/mips/condition.h"

namespace lintex {
namespace {

Image MoveXToRed(const Image& image, const Shape& shape, NormalRange range, Simd simd) {
  // Alpha is never signed.
  const bool is_signed = range == NormalRange::kSigned;
  const std::array<ChannelFeed, 3> feeds = {
      {{&image, Channel::kAlpha, 0, is_signed ? 2.0F : 1.0F, is_signed ? -1.0F : 0.0F},
       {&image, Channel::kGreen},
       {}}};
  return Compose(feeds, {shape.width, shape.height, shape.pictures(), image.layout().type}, simd);
}

// The projection must average linear light, so the recipe's color steps are taken first.
void ProjectOntoCube(SourceImage& source, Recipe& recipe, Simd simd, std::vector<Finding>& findings) {
  Recipe linear = {.output = {.format = Format::kF32,
                              .shape = source.shape,
                              .role = recipe.output.role,
                              .alpha = recipe.output.alpha},
                   .color = std::exchange(recipe.color, {}),
                   .alpha = recipe.alpha,
                   .normal = recipe.normal};
  linear.alpha.premultiply = false;
  source.shape = CubeShapeOfPanorama(source.shape);
  const Image panorama = Condition({std::move(source.pixels), linear.output.shape}, {linear, simd}, findings)
                             .TakeImage(0, SampleType::kF32);
  source.pixels = ProjectPanorama(panorama, source.shape.width, recipe.alpha.use == AlphaUse::kWeight);
  source.is_panorama = false;

  recipe.alpha.unpremultiply = Unpremultiply::kNo;
  recipe.alpha.multiplies_back = false;
  if (const std::optional<NormalHandling>& done = linear.normal)
    recipe.normal = {.layout = done->layout,
                     .input_range = done->output_range,
                     .output_range = done->output_range,
                     .normalize = true};
}

}  // namespace

void ApplyEdits(SourceImage& source, Recipe& recipe, Simd simd, const Helper* helper,
                std::vector<Finding>& findings) {
  EditEachLevel(source, [&](Image level, const Shape& shape) {
    if (recipe.normal && recipe.normal->moves_x_to_red)
      level = MoveXToRed(level, shape, recipe.normal->input_range, simd);
    if (recipe.alpha.unpremultiply == Unpremultiply::kEncodedValues)
      level = UnpremultiplyEncoded(level, recipe.alpha.exceeds_alpha || IsFloat(level.layout().type)
                                              ? SampleType::kF32
                                              : SampleType::kU16);
    if (recipe.alpha.bleed) Bleed(level, shape);
    if (recipe.color.ocio) level = Required(helper, "OpenColorIO").ConvertWithOcio(level, *recipe.color.ocio);
    return level;
  });
  recipe.color.ocio.reset();
  if (source.is_panorama) ProjectOntoCube(source, recipe, simd, findings);
  // Padding alone leaves every texel of the source as it is.
  if (recipe.content == source.shape) {
    Pad(source, recipe.output.shape);
    recipe.content.reset();
  }
}

}  // namespace lintex
