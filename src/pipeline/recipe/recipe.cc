#include "pipeline/recipe/recipe.h"

#include <cmath>

#include "findings/codes.h"
#include "image/scan.h"
#include "pipeline/edits/alpha_edits.h"
#include "pipeline/mips/dither.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/unused_options.h"

namespace lintex {
namespace {

bool IsPicture(Role role) { return role == Role::kColor || role == Role::kUi; }

AlphaMode InputAlpha(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                     std::vector<Finding>& findings) {
  if (!source.pixels.layout().has_alpha()) return AlphaMode::kNone;
  if (options.input_alpha) return *options.input_alpha;
  if (!IsPicture(role.role)) return AlphaMode::kChannel;
  if (source.alpha && source.alpha != AlphaMode::kStraight) return *source.alpha;
  if (AlphaIsPadding(source, findings)) return AlphaMode::kNone;
  // Asking for one of these says that the alpha is coverage, whatever a material or the name says.
  if (options.output_alpha == AlphaMode::kStraight || options.output_alpha == AlphaMode::kPremultiplied)
    return AlphaMode::kStraight;
  return role.alpha.value_or(AlphaMode::kStraight);
}

AlphaMode OutputAlpha(AlphaMode input, Role role, Container container, const TextureOptions& options) {
  if (input == AlphaMode::kNone || options.output_alpha == AlphaMode::kNone) return AlphaMode::kNone;
  // Alpha that is unrelated data never scales the color beside it.
  if (!IsPicture(role) || input == AlphaMode::kChannel) return AlphaMode::kChannel;
  const bool by_convention = container == Container::kExr && role == Role::kColor;
  return options.output_alpha.value_or(by_convention ? AlphaMode::kPremultiplied : AlphaMode::kStraight);
}

// Files seldom say whether alpha scaled their light or their encoded values. The second cannot leave a value
// above its alpha; the first nearly always does.
Unpremultiply HowPremultiplied(const SourceImage& source, const ColorReading& color) {
  const bool has_curve = color.transfer != kLinear || !color.icc.empty();
  const bool in_light = !has_curve || source.premultiplied_in_light || IsFloat(source.pixels.layout().type) ||
                        !ColorIsWithinAlpha(source.pixels);
  return in_light ? Unpremultiply::kLight : Unpremultiply::kEncodedValues;
}

// The alpha must be what InputAlpha and OutputAlpha gave.
void ResolveAlpha(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                  AlphaMode input, Recipe& recipe) {
  AlphaHandling& alpha = recipe.alpha;
  const AlphaMode output = recipe.output.alpha;
  alpha.use = output == AlphaMode::kNone      ? AlphaUse::kNone
              : output == AlphaMode::kChannel ? AlphaUse::kApart
                                              : AlphaUse::kWeight;
  alpha.premultiply = output == AlphaMode::kPremultiplied;
  alpha.bleed = options.bleed.value_or(false) && output == AlphaMode::kStraight;
  const double cutoff = options.alpha_coverage.value_or(role.alpha_cutoff.value_or(0));
  if (cutoff > 0 && cutoff <= 1 && output != AlphaMode::kNone && IsPicture(role.role))
    alpha.coverage_cutoff = cutoff;
  // Without its alpha, premultiplied color is the picture over black, which is what such files show.
  if (input != AlphaMode::kPremultiplied || output == AlphaMode::kNone) return;
  alpha.unpremultiply = HowPremultiplied(source, recipe.color);
  if (alpha.premultiply && alpha.unpremultiply == Unpremultiply::kLight && !alpha.coverage_cutoff &&
      recipe.color.adjustment == Adjustment{}) {
    // Nothing needs straight color, and this way light that is emitted under zero alpha survives.
    alpha = {AlphaUse::kApart};
  }
}

Shape Shrunk(Shape shape, int max_size) {
  const int longest = std::max({shape.width, shape.height, shape.depth});
  if (longest <= max_size) return shape;
  for (int* side : {&shape.width, &shape.height, &shape.depth}) {
    *side = std::max(1, static_cast<int>(std::lround(static_cast<double>(*side) * max_size / longest)));
  }
  return shape;
}

void ResolveLevels(const SourceImage& source, const TextureOptions& options, Recipe& recipe,
                   std::vector<Finding>& findings) {
  TextureInfo& output = recipe.output;
  const Container container = recipe.file.container;
  if (source.shape.pictures() > 1 && !IsGpuContainer(container)) {
    Fail("its {} faces, layers or slices do not fit a {} file; use --container ktx2 or dds",
         source.shape.pictures(), Name(container));
  }
  output.shape = options.max_size ? Shrunk(source.shape, *options.max_size) : source.shape;
  const int full = output.shape.FullChainLevels();
  output.levels = std::min(full, options.mips.value_or(IsGpuContainer(container) ? full : 1));
  if (container == Container::kExr && output.levels > 1 && output.levels < full) {
    findings.push_back(MakeNote(FindingCode::kOptionUnused,
                                fmt::format("an EXR file holds one level or all, so it gets all {}", full)));
    output.levels = full;
  }
}

std::vector<Channel> RoughnessChannels(const SourceImage& source, const TextureOptions& options,
                                       const Recipe& recipe) {
  using enum Channel;
  if (options.roughness_channel == kAlpha && recipe.alpha.use == AlphaUse::kNone)
    Fail("--roughness-channel a: it has no alpha channel");
  if (options.roughness_channel) return {*options.roughness_channel};
  return IsGrayEverywhere(source.pixels) ? std::vector{kRed, kGreen, kBlue}
                                         : std::vector{kGreen};  // Green is glTF's.
}

bool WantsDither(const TextureOptions& options, Role role) {
  if (!options.dither_roles) return options.dither.value_or(false) && IsPicture(role);
  return options.dither.value_or(true) &&
         std::count(options.dither_roles->begin(), options.dither_roles->end(), role) > 0;
}

}  // namespace

void CheckOptions(const TextureOptions& options) {
  const Container container = options.container.value_or(Container::kKtx2);
  for (const auto& format :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    CheckFormat(container, format.value_or(Format::kAuto));
  }
  if (options.preset == Preset::kDesktop) CheckFormat(container, Format::kBc7);
  if (options.preset == Preset::kMobile) CheckFormat(container, Format::kAstc6x6);
  if (options.dds_legacy.value_or(false) && container != Container::kDds)
    FailUsage("--dds-legacy needs --container dds");
  if (options.mips.value_or(1) > 1 && !HoldsMips(container)) {
    FailUsage("{} files hold one level; --mips needs ktx2, dds, exr or tiff", Name(container));
  }
  if (options.zstd.value_or(false) && container != Container::kKtx2)
    FailUsage("--zstd is for ktx2 files, not {}", Name(container));
  if ((options.color_format ? options.color_format : options.format) == Format::kSrgb8 &&
      options.output_transfer.value_or(kSrgb) != kSrgb) {
    FailUsage("srgb8 is always sRGB; use --format u8 with this --output-transfer");
  }
  if (container == Container::kHdr && options.output_transfer.value_or(kLinear) != kLinear) {
    FailUsage("hdr files are always linear, so --output-transfer cannot be anything else");
  }
}

NormalHandling ResolveNormal(const SourceImage& source, const RoleDecision& role,
                             const TextureOptions& options) {
  const NormalRange range = IsFloat(source.pixels.layout().type)
                                ? options.normal_range.value_or(role.normal_range)
                                : NormalRange::kUnsigned;
  return {role.normal_layout, range, range, options.flip_green.value_or(false),
          options.normalize.value_or(false)};
}

Recipe ResolveRecipe(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                     std::vector<Finding>& findings) {
  CheckOptions(options);
  Recipe recipe;
  TextureInfo& output = recipe.output;
  output.role = role.role;
  // The far side of a cube's face is not its neighbor.
  output.wrap =
      options.wrap.value_or(source.shape.faces > 1 ? Wrap::kClamp : role.wrap.value_or(Wrap::kClamp));
  recipe.file = {options.container.value_or(Container::kKtx2), options.zstd.value_or(false),
                 options.dds_legacy.value_or(false)};
  recipe.filter = options.filter.value_or(Filter::kBox);
  recipe.color = ResolveColorReading(source, role, options, findings);
  ResolveLevels(source, options, recipe, findings);

  const AlphaMode input_alpha = InputAlpha(source, role, options, findings);
  output.alpha = OutputAlpha(input_alpha, role.role, recipe.file.container, options);
  ChooseStorage(source, role, options, recipe, findings);
  if (output.alpha != AlphaMode::kNone && (output.channels < 4 || recipe.StoredFormat().channels < 4)) {
    output.alpha = AlphaMode::kNone;
    if (!AlphaIsEverywhere(source.pixels, 1)) {
      findings.push_back(MakeWarning(
          FindingCode::kAlphaDropped,
          fmt::format("{} has no alpha channel, and this texture uses one",
                      recipe.file.container == Container::kHdr ? "an hdr file" : recipe.StoredFormat().name),
          "choose a format with alpha, or confirm with --output-alpha none"));
    }
  }
  ResolveAlpha(source, role, options, input_alpha, recipe);

  if (role.role == Role::kNormal) {
    recipe.normal = ResolveNormal(source, role, options);
    if (recipe.StoredFormat().low > -1 || recipe.file.container == Container::kHdr)
      recipe.normal->output_range = NormalRange::kUnsigned;
    if (source.is_lossy && source.texel_format.empty()) {
      findings.push_back(MakeWarning(
          FindingCode::kJpegNormalMap,
          fmt::format("this normal map was saved as lossy {}, which bends its vectors", source.file_type),
          "export it again as PNG"));
    }
  }
  const bool packs_roughness = role.role == Role::kNormal && options.roughness_channel == Channel::kAlpha &&
                               output.alpha != AlphaMode::kNone &&
                               role.normal_layout != NormalLayout::kAlphaGreen;
  if (options.roughness_from && (role.role == Role::kData || packs_roughness))
    recipe.roughness_channels = RoughnessChannels(source, options, recipe);
  recipe.dither = WantsDither(options, role.role) &&
                  DropsPrecision(source.pixels.layout().type, recipe.StoredFormat().format);
  NoteUnusedOptions(options, recipe, findings);
  return recipe;
}

}  // namespace lintex
