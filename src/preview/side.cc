#include "preview/side.h"

#include "codecs/decode.h"
#include "codecs/texels/unpack.h"
#include "options/option_table.h"
#include "pipeline/edits/edit.h"
#include "pipeline/stages.h"

namespace lintex::preview {
namespace {

std::string ChannelsIn(const SourceImage& image) {
  constexpr std::array kByCount = {"l", "la", "rgb", "rgba"};
  const int count = image.pixels.layout().channels;
  return count == 3 && image.IsRedGreen() ? "rg" : kByCount.at(count - 1);
}

std::string FormatOf(const SourceImage& image) {
  return image.stored_format ? image.stored_format->Name()
                             : std::string(InfoOf(image.pixels.layout().type).name);
}

std::array<int, 4> NarrowBitsOf(const SourceImage& image) {
  std::array<int, 4> bits{};
  if (!image.IsStoredAs(Packing::kFields) || image.was_rearranged || IsFloat(image.pixels.layout().type))
    return bits;
  for (size_t c = 0; c < bits.size(); ++c) bits[c] = image.stored_format->fields[c].bits;
  return bits;
}

// Why the page cannot work out the light of a source from its stored values. Empty if it can.
std::string_view NeedsConverting(const SourceImage& source, const Recipe& recipe) {
  if (source.is_panorama) return "projected onto a cube";
  if (recipe.color.ocio) return "converted by OpenColorIO";
  if (!recipe.color.icc.empty()) return "converted by its ICC profile";
  if (recipe.color.narrow_range) return "widened from video levels";
  return recipe.alpha.unpremultiply == Unpremultiply::kEncodedValues ? "divided by its alpha" : "";
}

// Takes a recipe for linear floats, and has it keep what the page can decode by itself.
void KeepStoredValues(const SourceImage& source, Recipe& recipe, Side& side) {
  const SampleType type = source.pixels.layout().type;
  if (const std::string_view cause = NeedsConverting(source, recipe); !cause.empty()) {
    recipe.output.format = type == SampleType::kU8 ? Format::kF16 : Format::kF32;
    side.format = Name(recipe.output.format);
    side.bits = {};
    side.note = fmt::format("The source's values are {}.", cause);
    if (recipe.color.ocio) side.channels = side.Has('a') ? "rgba" : "rgb";
    return;
  }
  recipe.output.format = InfoOf(type).format;
  recipe.output.transfer = recipe.color.transfer;
  recipe.output.paper_white = recipe.color.paper_white;
  side.to_bt709 = std::exchange(recipe.color.matrix, std::nullopt);
  if (recipe.alpha.unpremultiply == Unpremultiply::kLight) {
    recipe.alpha = {AlphaUse::kApart};
    recipe.output.alpha = AlphaMode::kPremultiplied;
  }
}

Recipe WithLevelsOf(const Recipe& made, Recipe recipe) {
  recipe.output.shape = made.output.shape;
  recipe.output.levels = made.output.levels;
  recipe.output.wrap = made.output.wrap;
  recipe.filter = made.filter;
  recipe.content = made.content;
  recipe.crosses_seams = made.crosses_seams;
  recipe.first_kept_level = made.first_kept_level;
  if (recipe.alpha.use == AlphaUse::kWeight && made.alpha.use != AlphaUse::kWeight)
    recipe.alpha.use = AlphaUse::kApart;
  return recipe;
}

// Adds those of the recipe's levels that the side still lacks.
void AddFilteredLevels(const SourceImage& source, const Recipe& recipe, const CookRequest& request,
                       Side& side) {
  std::vector<Finding> told_by_cook;
  const Edited edited = ApplyEdits(source, recipe, request.simd, request.helper, told_by_cook);
  Texture texture =
      Condition(edited.source, {edited.rest, request.simd, nullptr, request.helper}, told_by_cook);
  const SampleType type = InfoOf(recipe.output.format).sample.value();
  for (auto level = static_cast<int>(side.levels.size()); level < texture.info.levels; ++level)
    side.levels.push_back({texture.info.shape.AtLevel(level), texture.TakeImage(level, type)});
}

}  // namespace

VectorChannels Side::Vector() const {
  VectorChannels vector = ChannelsOf(normal.layout);
  if (!Has('b')) vector.z.reset();
  return vector;
}

Side SourceSide(const Identified& texture, const CookRequest& request, const Recipe* made) {
  const SourceImage& source = texture.source;
  CookRequest reading = request;
  reading.options = SourceOptions(request.options);
  reading.options.format = Format::kF32;
  reading.options.mips = 1;
  reading.options.alpha_coverage = 0;
  reading.options.paper_white = request.options.paper_white;
  reading.options.flip_green = request.options.flip_green;
  reading.is_in_gltf = false;
  FileReport told_by_cook;
  Recipe recipe = ChooseRecipe(texture, reading, told_by_cook);
  recipe.output.channels = source.pixels.layout().channels == 1 && !recipe.color.ocio ? 1 : 4;

  Side side = {.channels = ChannelsIn(source),
               .role = texture.role.role,
               .format = FormatOf(source),
               .bits = NarrowBitsOf(source)};
  KeepStoredValues(source, recipe, side);
  side.transfer = recipe.output.transfer;
  side.paper_white = recipe.output.paper_white;
  side.alpha = recipe.output.alpha;
  if (side.alpha == AlphaMode::kNone) std::erase(side.channels, 'a');
  if (recipe.normal) side.normal = {recipe.normal->layout, recipe.normal->output_range};
  if (recipe.normal && recipe.normal->flip_green) side.note = "The source's green is flipped.";

  const bool has_mips = made != nullptr && made->output.levels > 1;
  if (!has_mips || made->output.shape != recipe.output.shape)
    AddFilteredLevels(source, recipe, request, side);
  if (has_mips) AddFilteredLevels(source, WithLevelsOf(*made, recipe), request, side);
  return side;
}

Side ResultSide(ByteView file, const Recipe& made, const CookRequest& request) {
  const SourceImage image = DecodeImage(file, ExtensionOf(made.file.container),
                                        {kNoLimits, request.simd, /*stored_mips=*/true, request.helper});
  std::vector<Finding> told_by_cook;
  const ColorReading color = ResolveColorReading(image, {made.output.role}, {}, told_by_cook, request.helper);
  Side side = {.levels = {{image.shape, image.pixels}},
               .channels = ChannelsIn(image),
               .role = made.output.role,
               .transfer = color.icc.empty() ? color.transfer : made.output.transfer,
               .paper_white = color.paper_white,
               .to_bt709 = color.matrix,
               .alpha = made.output.alpha,
               .format = FormatOf(image),
               .bits = NarrowBitsOf(image)};
  for (const Image& mip : image.mips)
    side.levels.push_back({image.shape.AtLevel(static_cast<int>(side.levels.size())), mip});
  if (made.normal)
    side.normal = {made.normal->layout, image.is_signed ? NormalRange::kSigned : made.normal->output_range};
  return side;
}

}  // namespace lintex::preview
