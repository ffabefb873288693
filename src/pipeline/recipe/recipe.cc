#include "pipeline/recipe/recipe.h"

#include "findings/checks.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/recipe/levels.h"
#include "pipeline/recipe/like.h"
#include "pipeline/recipe/losses.h"
#include "pipeline/recipe/normals.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/unused_options.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

// Whether a source of that type has more precision, on some level, than `format` keeps.
bool DropsPrecision(SampleType source, Format format) {
  const FormatInfo& info = InfoOf(format);
  if (info.is_block() || info.texel.numeric == Numeric::kSfloat) return false;
  // Even 8-bit sources have finer values in their mips, and in linear light.
  return info.precision < 16 || IsFloat(source);
}

bool WantsDither(const TextureOptions& options, Role role) {
  if (!options.dither_roles) return options.dither.value_or(false) && IsPicture(role);
  return options.dither.value_or(true) &&
         std::count(options.dither_roles->begin(), options.dither_roles->end(), role) > 0;
}

Visibility VisibilityOf(const Usage& usage, const Recipe& recipe) {
  const NormalLayout layout = recipe.normal.value_or(NormalHandling()).layout;
  // Color under clear texels is given up only where it is sure not to show.
  return {.alpha_is_opacity = recipe.alpha.use == AlphaUse::kWeight && !recipe.alpha.premultiply &&
                              usage.alpha_holds.confidence == Confidence::kHigh,
          .vector = {layout == NormalLayout::kAlphaGreen ? 3 : 0, StoresZ(layout)}};
}

}  // namespace

EncodeSettings EncodeSettingsOf(const Recipe& recipe, Simd simd) {
  const Compression& compression = recipe.compression.value();
  return {.format = compression.format,
          .quality = compression.quality,
          .simd = simd,
          .rdo = compression.rdo,
          .alpha_cutoff = recipe.alpha.coverage_cutoff.value_or(EncodeSettings().alpha_cutoff),
          .visibility = compression.visibility};
}

std::string FlagToStore(Format format, const Recipe& recipe) {
  const std::string role = recipe.has_format_for_role ? fmt::format("{}-", Name(recipe.output.role)) : "";
  const bool fits = HoldsFormat(recipe.file.container, format) && !InfoOf(recipe.file.container).own_format;
  return fmt::format("--{}format {}{}", role, Name(format), fits ? "" : " in a KTX2 file");
}

Recipe ResolveRecipe(const SourceImage& source, const Usage& role, const TextureOptions& given,
                     const Helper* helper, std::vector<Finding>& findings, const SourceImage* reference) {
  CheckOptions(given);
  // These two stand for several plain options.
  TextureOptions options = given;
  const std::optional<OcioOutput> ocio_output =
      role.role == Role::kColor ? ExpandOutputSpace(options, helper, findings) : std::nullopt;
  const std::optional<TexelFormat> exact_format =
      AsksForSameFormat(options, role.role)
          ? ExpandSameFormat(reference != nullptr ? *reference : source, source, role.role, options, findings)
          : std::nullopt;
  if (ocio_output) CheckOptions(options);

  const Container container = options.container.value_or(Container::kKtx2);
  const ColorReading color = ResolveColorReading(source, role, options, findings, helper);
  const AlphaMode input_alpha = ResolveInputAlpha(source, role, options, findings);
  const AlphaMode wanted_alpha = WantedAlpha(input_alpha, role.role, container, options);
  const Storage storage = ChooseStorage({source, role, options, color, container, wanted_alpha});
  const AlphaMode alpha = storage.HoldsAlpha() ? wanted_alpha : AlphaMode::kNone;
  const Levels levels = ResolveLevels(source, options, container, storage.Stored(), findings);
  const Shape& shape = levels.size.whole;
  const Filter filter = options.filter.value_or(Filter::kBox);
  const bool is_color = role.role == Role::kColor;
  // The far side of a cube's face is not its neighbor.
  const Wrap wrap = options.wrap.value_or(shape.faces > 1 ? Wrap::kClamp : role.wrap.value_or(Wrap::kClamp));

  Recipe recipe = {
      .output = {.format = storage.format,
                 .channels = storage.channels,
                 .shape = shape,
                 .levels = levels.count,
                 .role = role.role,
                 .transfer = storage.transfer,
                 .paper_white = is_color ? options.paper_white.value_or(color.paper_white) : kReferenceWhite,
                 .primaries =
                     is_color ? std::optional(options.primaries.value_or(Primaries::kBt709)) : std::nullopt,
                 .alpha = alpha,
                 .wrap = wrap},
      .compression = storage.compression,
      .file = ResolveFileStyle(options, storage),
      .color = color,
      .alpha = ResolveAlphaHandling(source, role, options, color, input_alpha, alpha, findings),
      .normal = ResolveNormal(role, options, storage, alpha, findings),
      .filter = filter,
      .dither = WantsDither(options, role.role) &&
                DropsPrecision(source.pixels.layout().type, storage.Stored().format),
      .roughness = ResolveRoughness(source, role, options, alpha, findings),
      .content = levels.size.content != shape ? std::optional(levels.size.content) : std::nullopt,
      // A box that shrinks stays within its face.
      .crosses_seams =
          shape.faces == 6 && shape.width == shape.height && !options.wrap &&
          (filter != Filter::kBox || shape.width > source.shape.width / (source.is_panorama ? 4 : 1)),
      .first_kept_level = levels.first_kept,
      .has_format_for_role = FormatForRole(given, role.role).has_value(),
      .ocio_output = ocio_output,
      .exact_format = exact_format};
  if (recipe.compression) recipe.compression->visibility = VisibilityOf(role, recipe);
  if (recipe.compression && (recipe.StoredFormat().IsIn(Api::kDxgi) || recipe.StoredFormat().is_basis()))
    CheckBlockSize(shape, /*is_bc=*/true, findings, options);
  WarnOfLosses(source, role, wanted_alpha, recipe, findings);
  NoteUnusedOptions(source, options, recipe, findings);
  return recipe;
}

}  // namespace lintex
