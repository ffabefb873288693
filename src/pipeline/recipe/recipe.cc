#include "pipeline/recipe/recipe.h"

#include <cmath>

#include "findings/codes.h"
#include "image/scan.h"
#include "options/option_table.h"
#include "pipeline/mips/dither.h"
#include "pipeline/recipe/alpha.h"
#include "pipeline/recipe/losses.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/unused_options.h"

namespace lintex {
namespace {

Shape Shrunk(Shape shape, int max_size) {
  const int longest = std::max({shape.width, shape.height, shape.depth});
  if (longest <= max_size) return shape;
  for (int* side : {&shape.width, &shape.height, &shape.depth}) {
    *side = std::max(1, static_cast<int>(std::lround(static_cast<double>(*side) * max_size / longest)));
  }
  return shape;
}

int ResolveLevels(const Shape& shape, Container container, const TextureOptions& options,
                  std::vector<Finding>& findings) {
  if (shape.pictures() > 1 && !IsGpuContainer(container)) {
    Fail("its {} faces, layers or slices do not fit a {} file; use --container ktx2 or dds", shape.pictures(),
         Name(container));
  }
  const int full = shape.FullChainLevels();
  const int levels = std::min(full, options.mips.value_or(InfoOf(container).mips_by_default ? full : 1));
  if (InfoOf(container).mips != MipSupport::kOneOrAll || levels == 1 || levels == full) return levels;
  findings.push_back(
      MakeNote(FindingCode::kOptionUnused,
               fmt::format("{} files hold one level or all, so it gets all {}", Name(container), full)));
  return full;
}

std::vector<Channel> RoughnessChannels(const SourceImage& source, const RoleDecision& role,
                                       const TextureOptions& options, AlphaMode alpha) {
  using enum Channel;
  const bool in_alpha = options.roughness_channel == kAlpha;
  const bool packs_roughness = role.role == Role::kNormal && in_alpha && alpha != AlphaMode::kNone &&
                               role.normal.layout != NormalLayout::kAlphaGreen;
  if (!options.roughness_from || (role.role != Role::kData && !packs_roughness)) return {};
  if (in_alpha && alpha == AlphaMode::kNone) Fail("--roughness-channel a: it has no alpha channel");
  if (options.roughness_channel) return {*options.roughness_channel};
  return IsGrayEverywhere(source.pixels) ? std::vector{kRed, kGreen, kBlue}
                                         : std::vector{kGreen};  // Green is glTF's.
}

std::optional<NormalHandling> ResolveNormal(const RoleDecision& role, const TextureOptions& options,
                                            const Storage& storage) {
  if (role.role != Role::kNormal) return std::nullopt;
  const bool holds_negatives = storage.Stored().low <= -1;
  return NormalHandling{role.normal.layout, role.normal.range,
                        holds_negatives ? role.normal.range : NormalRange::kUnsigned,
                        options.flip_green.value_or(false), options.normalize.value_or(false)};
}

bool WantsDither(const TextureOptions& options, Role role) {
  if (!options.dither_roles) return options.dither.value_or(false) && IsPicture(role);
  return options.dither.value_or(true) &&
         std::count(options.dither_roles->begin(), options.dither_roles->end(), role) > 0;
}

}  // namespace

void CheckOptions(const TextureOptions& options) {
  ValidateOptions(options);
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
  if (InfoOf(container).always_linear && options.output_transfer.value_or(kLinear) != kLinear) {
    FailUsage("{} files are always linear, so --output-transfer cannot be anything else", Name(container));
  }
}

Recipe ResolveRecipe(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                     std::vector<Finding>& findings) {
  CheckOptions(options);
  const Container container = options.container.value_or(Container::kKtx2);
  const ColorReading color = ResolveColorReading(source, role, options, findings);
  const Shape shape = options.max_size ? Shrunk(source.shape, *options.max_size) : source.shape;
  const int levels = ResolveLevels(shape, container, options, findings);
  const AlphaMode input_alpha = ResolveInputAlpha(source, role, options, findings);
  const AlphaMode wanted_alpha = WantedAlpha(input_alpha, role.role, container, options);
  const Storage storage = ChooseStorage({source, role, options, color, container, wanted_alpha});
  const AlphaMode alpha = storage.HoldsAlpha() ? wanted_alpha : AlphaMode::kNone;
  const bool is_color = role.role == Role::kColor;
  // The far side of a cube's face is not its neighbor.
  const Wrap wrap = options.wrap.value_or(shape.faces > 1 ? Wrap::kClamp : role.wrap.value_or(Wrap::kClamp));

  Recipe recipe = {
      .output = {.format = storage.format,
                 .channels = storage.channels,
                 .shape = shape,
                 .levels = levels,
                 .role = role.role,
                 .transfer = storage.transfer,
                 .paper_white = is_color ? options.paper_white.value_or(color.paper_white) : kReferenceWhite,
                 .primaries =
                     is_color ? std::optional(options.primaries.value_or(Primaries::kBt709)) : std::nullopt,
                 .alpha = alpha,
                 .wrap = wrap},
      .compression = storage.compression,
      .file = {container, options.zstd.value_or(false), options.dds_legacy.value_or(false)},
      .color = color,
      .alpha = ResolveAlphaHandling(source, role, options, color, input_alpha, alpha),
      .normal = ResolveNormal(role, options, storage),
      .filter = options.filter.value_or(Filter::kBox),
      .dither = WantsDither(options, role.role) &&
                DropsPrecision(source.pixels.layout().type, storage.Stored().format),
      .roughness_channels = RoughnessChannels(source, role, options, alpha)};
  WarnOfLosses(source, role, wanted_alpha, recipe, findings);
  NoteUnusedOptions(options, recipe, findings);
  return recipe;
}

}  // namespace lintex
