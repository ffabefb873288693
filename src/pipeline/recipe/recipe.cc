#include "pipeline/recipe/recipe.h"

#include "findings/checks.h"
#include "findings/codes.h"
#include "image/grading_table.h"
#include "image/pixel_facts.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/recipe/engine_fit.h"
#include "pipeline/recipe/levels.h"
#include "pipeline/recipe/like.h"
#include "pipeline/recipe/losses.h"
#include "pipeline/recipe/normals.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/unused_options.h"
#include "pipeline/recipe/web.h"
#include "usage/alpha_usage.h"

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

Visibility VisibilityOf(const Usage& usage, const Recipe& recipe, bool may_drop_unread) {
  const NormalLayout layout = recipe.normal.value_or(NormalHandling()).layout;
  // Color under clear texels is given up only where it is sure not to show.
  Visibility visibility = {.alpha_is_opacity = recipe.alpha.use == AlphaUse::kWeight &&
                                               !recipe.alpha.premultiply &&
                                               usage.alpha_holds.confidence == Confidence::kHigh};
  // Angles are the same if X and Y trade places, so the component in alpha may be either.
  visibility.vector = {UsesAlpha(layout) ? 3 : 0, StoresZ(layout)};
  // A loose texture may have readers that lintex has not seen.
  if (may_drop_unread && usage.read && usage.role == Role::kData) {
    for (size_t c = 0; c < visibility.channels.size(); ++c) visibility.channels[c] = (*usage.read)[c];
  }
  return visibility;
}

QualityGoal ResolveGoal(const Usage& usage, const TextureOptions& options, const Storage& storage,
                        const Levels& levels) {
  constexpr double kDefaultFloor = 27;
  // A halved side is a multiple of 4, or a power of two if it was one. It may miss any other rounding.
  const SizeRounding rounding = options.round_size.value_or(SizeRounding());
  const int multiple = rounding.kind == SizeRounding::Kind::kMultiple ? rounding.multiple
                       : rounding.kind == SizeRounding::Kind::kBlock  ? storage.Stored().block_width
                                                                      : 1;
  const bool size_is_open = !options.size && 4 % multiple == 0 && !levels.first_kept &&
                            levels.size.content == levels.size.whole && levels.size.whole.depth == 1;
  return {.floor = options.min_psnr.value_or(kDefaultFloor),
          .smallest = storage.compression ? options.smallest.value_or(0) : 0,
          .may_rise = storage.is_chosen,
          .may_halve = size_is_open && usage.role != Role::kUi && !IsExact(usage)};
}

// Sets the plain options that --output-colorspace, --format same and a trial stand for.
struct Expanded {
  TextureOptions options;
  std::optional<OcioOutput> ocio_output;
  std::optional<TexelFormat> exact_format;
};

Expanded ExpandOptions(const SourceImage& source, const Usage& usage, const TextureOptions& given,
                       const RecipeContext& context, std::vector<Finding>& findings) {
  Expanded expanded = {given};
  TextureOptions& options = expanded.options;
  options.container = ContainerOf(given);
  if (usage.role == Role::kColor) expanded.ocio_output = ExpandOutputSpace(options, context.helper, findings);
  if (AsksForSameFormat(options, usage.role)) {
    const SourceImage& reference = context.reference != nullptr ? *context.reference : source;
    expanded.exact_format = ExpandSameFormat(reference, source, usage, options, findings);
  }
  if (expanded.ocio_output) CheckOptions(options);
  if (context.trial.drops_rdo) options.rdo.reset();
  if (context.trial.size) {
    options.size = context.trial.size;
    options.pad = false;
  }
  if (usage.is_table && !options.mips) options.mips = 1;
  if (context.may_drop_unread && usage.alpha_holds.value == AlphaContent::kUnread && !options.output_alpha)
    options.output_alpha = AlphaMode::kNone;
  // An engine's own materials look for X in red, and without alpha it is moved there.
  if (HasMaterials(options) && usage.role == Role::kNormal && UsesAlpha(usage.normal.layout) &&
      !options.output_alpha && !AsksForSameFormat(given, usage.role))
    options.output_alpha = AlphaMode::kNone;
  return expanded;
}

// A table is read between its entries.
void NoteUnfilteredTable(const Recipe& recipe, std::vector<Finding>& findings) {
  const bool is_for_browser = recipe.engine == Engine::kWebGpu || recipe.engine == Engine::kThree ||
                              recipe.engine == Engine::kBabylon;
  if (!is_for_browser || !recipe.output.is_color_table || recipe.StoredFormat().format != Format::kF32)
    return;
  findings.push_back(
      MakeNote(FindingCode::kMisreadByEngine,
               "WebGPU and WebGL filter floats of 32 bits only by an extension; --format f16 is "
               "filtered everywhere"));
}

}  // namespace

EncodeSettings EncodeSettingsOf(const Recipe& recipe, Simd simd) {
  const Compression& compression = recipe.compression.value();
  return {.format = compression.format,
          .quality = compression.quality,
          .simd = simd,
          .rdo = compression.rdo,
          .alpha_cutoff = recipe.alpha.test_cutoff.value_or(EncodeSettings().alpha_cutoff),
          .visibility = recipe.visibility,
          .keeps_opaque_alpha = recipe.exact_format && recipe.exact_format->has_alpha()};
}

std::string FormatFlagOf(const Recipe& recipe) {
  return recipe.has_format_for_role ? fmt::format("--{}-format", Name(recipe.output.role)) : "--format";
}

std::string FlagToStore(Format format, const Recipe& recipe) {
  if (recipe.engine != Engine::kNone) {
    TextureInfo wanted = recipe.output;
    wanted.format = format;
    const EngineInfo& engine = InfoOf(recipe.engine);
    const std::string flags =
        FlagsThatLoad(engine, wanted, recipe.file.container, FormatFlagOf(recipe), Likeness::kLossless);
    return flags.empty() ? fmt::format("no format that {} loads", engine.name) : flags;
  }
  const bool fits = HoldsFormat(recipe.file.container, format) && !InfoOf(recipe.file.container).own_format;
  return fmt::format("{} {}{}", FormatFlagOf(recipe), Name(format), fits ? "" : " in a KTX2 file");
}

Recipe ResolveRecipe(const SourceImage& source, const Usage& usage, const TextureOptions& given,
                     const RecipeContext& context, std::vector<Finding>& findings) {
  CheckOptions(given);
  const auto [options, ocio_output, exact_format] = ExpandOptions(source, usage, given, context, findings);
  const Container container = ContainerOf(options);
  const ColorReading color = ResolveColorReading(source, usage, options, findings, context.helper);
  const AlphaMode input_alpha = ResolveInputAlpha(source, usage, options, findings);
  const AlphaMode wanted_alpha = WantedAlpha(input_alpha, usage.role, container, options);
  const StorageNeeds needs = {source, usage, options, color, container, wanted_alpha, context, exact_format};
  const Storage storage = ChooseStorage(needs);
  const EngineFit fit = FitToEngine(storage, needs);
  const AlphaMode alpha = storage.HoldsAlpha() ? wanted_alpha : AlphaMode::kNone;
  const Levels levels = ResolveLevels(source, fit.options, container, storage.Stored(), findings);
  const Shape& shape = levels.size.whole;
  const Filter filter = options.filter.value_or(Filter::kBox);
  const bool is_color = usage.role == Role::kColor;
  // The far side of a cube's face is not its neighbor.
  const Wrap wrap = options.wrap.value_or(shape.faces > 1 ? Wrap::kClamp : usage.wrap.value_or(Wrap::kClamp));

  Recipe recipe = {
      .output = {.format = storage.format,
                 .channels = storage.channels,
                 .shape = shape,
                 .levels = levels.count,
                 .role = usage.role,
                 .transfer = storage.transfer,
                 .paper_white = is_color ? options.paper_white.value_or(color.paper_white) : kReferenceWhite,
                 .primaries =
                     is_color ? std::optional(options.primaries.value_or(Primaries::kBt709)) : std::nullopt,
                 .alpha = alpha,
                 .wrap = wrap},
      .compression = storage.compression,
      .file = fit.style,
      .color = color,
      .alpha = ResolveAlphaHandling(source, usage, options, color, input_alpha, alpha, findings),
      .normal = ResolveNormal(usage, options, storage, alpha, findings),
      .filter = filter,
      .dither = WantsDither(options, usage.role) &&
                DropsPrecision(source.pixels.layout().type, storage.Stored().format),
      .roughness = ResolveRoughness(source, usage, options, alpha, findings),
      .content = levels.size.content != shape ? std::optional(levels.size.content) : std::nullopt,
      // A box that shrinks stays within its face.
      .crosses_seams =
          shape.faces == 6 && shape.width == shape.height && !options.wrap &&
          (filter != Filter::kBox || shape.width > source.shape.width / (source.is_panorama ? 4 : 1)),
      .first_kept_level = levels.first_kept,
      .has_format_for_role = FormatForRole(given, usage.role).has_value(),
      .ocio_output = ocio_output,
      .exact_format = exact_format ? exact_format : storage.exact_format,
      .goal = ResolveGoal(usage, options, storage, levels),
      .engine = options.engine.value_or(Engine::kNone)};
  ReportFit(fit, storage, recipe, needs, findings);
  recipe.output.is_color_table = (IsGradingVolume(source) && CanBeGradingTable(shape)) ||
                                 (IsRampTexture(source) && CanBeRampTexture(shape));
  NoteUnfilteredTable(recipe, findings);
  if (recipe.content && context.is_in_gltf)
    Fail("--pad would move the texture under the model's texture coordinates; without it, it is resampled");
  recipe.visibility = VisibilityOf(usage, recipe, context.may_drop_unread);
  // Lossy WebP would mix the color under clear texels into their neighbors.
  if (IsLossy(recipe.file) && recipe.visibility.alpha_is_opacity &&
      !AllTexelsAre(source, TexelTrait::kOpaque))
    recipe.alpha.bleed = options.bleed.value_or(true);
  // An engine has its own rules for sizes.
  if (recipe.engine == Engine::kNone && recipe.compression &&
      (recipe.StoredFormat().IsIn(Api::kDxgi) || recipe.StoredFormat().is_basis()))
    CheckBlockSize(shape, /*is_bc=*/true, findings, options);
  WarnOfLosses(source, usage, wanted_alpha, recipe, findings);
  NoteUnusedOptions(source, options, recipe, findings);
  // What alpha holds then changes no texel, or the user has said what it is to be.
  const bool opacity_changes_level_0 =
      shape != source.shape || options.bleed == true || (is_color && InfoOf(container).premultiplies_color);
  if (given.output_alpha || (levels.count == 1 && !opacity_changes_level_0))
    std::erase_if(findings, IsDoubtOfAlpha);
  return recipe;
}

}  // namespace lintex
