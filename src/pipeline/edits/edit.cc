#include "pipeline/edits/edit.h"

#include "image/cube.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/edits/channels.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/edits/pad.h"
#include "pipeline/edits/panorama.h"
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
void ProjectOntoCube(Edited& edited, Simd simd, std::vector<Finding>& findings) {
  SourceImage& source = edited.source;
  Recipe& recipe = edited.rest;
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

bool HasEdits(const SourceImage& source, const Recipe& recipe) {
  return (recipe.normal && recipe.normal->moves_x_to_red) ||
         recipe.alpha.unpremultiply == Unpremultiply::kEncodedValues || recipe.alpha.bleed ||
         recipe.color.ocio || source.is_panorama || recipe.content == source.shape;
}

Edited ApplyEdits(SourceImage source, const Recipe& recipe, Simd simd, const Helper* helper,
                  std::vector<Finding>& findings) {
  if (!HasEdits(source, recipe)) return {std::move(source), recipe};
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
