#include "pipeline/recipe/check_options.h"

#include "engines/choice.h"
#include "image/container.h"
#include "options/option_table.h"
#include "pipeline/recipe/color_options.h"
#include "pipeline/recipe/like.h"
#include "pipeline/recipe/storage.h"
#include "pipeline/recipe/web.h"

namespace lintex {
namespace {

void CheckSizeOptions(const TextureOptions& options) {
  const SizeRounding rounding = options.round_size.value_or(SizeRounding());
  const bool rounds = rounding.kind != SizeRounding::Kind::kNone;
  if (options.size && rounds) FailUsage("--size is exact, so it cannot go with --round-size");
  if (options.size && options.max_size &&
      std::max(options.size->width, options.size->height) > *options.max_size)
    FailUsage("--size {}x{} is past --max-size {}", options.size->width, options.size->height,
              *options.max_size);
  if (rounding.kind == SizeRounding::Kind::kMultiple && options.max_size &&
      rounding.multiple > *options.max_size)
    FailUsage("--round-size {} is past --max-size {}", rounding.multiple, *options.max_size);
  if (options.pad == true && !options.size && !rounds && !RoundsForWeb(options) &&
      EngineOf(options) == nullptr)
    FailUsage("--pad needs a size to reach, from --size or --round-size");
  if (options.pad == true && options.roughness_from)
    FailUsage("--pad would move the texture against the normal map of --roughness-from");
  if (options.pad == true && rounding.kind == SizeRounding::Kind::kPow2Down)
    FailUsage("--pad only adds texels, so it cannot go with --round-size pow2-down");
}

void CheckKeptMips(const TextureOptions& options) {
  if (options.mips != kKeepMips) return;
  const std::pair<bool, std::string_view> rivals[] = {
      {options.size.has_value(), "--size"},
      {options.round_size.value_or(SizeRounding()).kind != SizeRounding::Kind::kNone, "--round-size"},
      {options.height_to_normal.has_value(), "--height-to-normal"},
      {options.alpha_coverage > 0, "--alpha-coverage"},
      {options.roughness_from.has_value(), "--roughness-from"}};
  for (const auto& [is_given, flag] : rivals) {
    if (is_given)
      FailUsage("--mips keep takes the source's levels as they are, so it cannot go with {}", flag);
  }
}

void CheckChannelOptions(const TextureOptions& options) {
  for (const Channel channel : options.invert.value_or(std::vector<Channel>())) {
    if (options.swizzle && static_cast<size_t>(channel) >= options.swizzle->size())
      FailUsage("--invert {} comes after --swizzle, which leaves no such channel", Name(channel));
  }
  if (!options.height_to_normal) return;
  if (options.role.value_or(Role::kNormal) != Role::kNormal)
    FailUsage("--height-to-normal makes a normal map, so it cannot go with --role {}", Name(*options.role));
  if (options.normal_layout || options.normal_range)
    FailUsage(
        "--normal-layout and --normal-range describe a source that is a normal map, so they cannot go with "
        "--height-to-normal");
}

}  // namespace

void CheckOptions(const TextureOptions& options) {
  ValidateOptions(options);
  CheckSizeOptions(options);
  CheckKeptMips(options);
  CheckChannelOptions(options);
  CheckColorOptions(options);
  const auto is_same = [&](Role role) { return AsksForSameFormat(options, role); };
  if (options.like &&
      std::ranges::none_of(std::array{Role::kColor, Role::kNormal, Role::kData, Role::kUi}, is_same))
    FailUsage("--like gives the format, so it cannot go with --format {}",
              Name(options.format.value_or(Format::kAuto)));
  CheckEngineOptions(options);
  const Container container = ContainerOf(options);
  for (const auto& format :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    CheckFormat(container, format.value_or(Format::kAuto));
  }
  // srgb8 is only for color, and so leaves the other roles to the preset. With an engine, a preset has
  // stand-ins.
  if (const Format format = options.format.value_or(Format::kAuto);
      (format == Format::kAuto || format == Format::kSrgb8) && EngineOf(options) == nullptr) {
    if (options.preset == Preset::kDesktop) CheckFormat(container, Format::kBc7);
    if (options.preset == Preset::kMobile) CheckFormat(container, Format::kAstc6x6);
    if (options.preset == Preset::kGles3) CheckFormat(container, Format::kEtc2);
    if (options.preset == Preset::kWeb) CheckFormat(container, Format::kUastc);
  }
  if (options.dds_legacy.value_or(false) && container != Container::kDds)
    FailUsage("--dds-legacy needs --container dds");
  if (options.mips.value_or(1) != 1 && !HoldsMips(container)) {
    FailUsage("{} files hold one level; --mips needs ktx2, ktx, dds, exr, tiff or tx", Name(container));
  }
  if (options.zstd.value_or(false) && container != Container::kKtx2)
    FailUsage("--zstd is for ktx2 files, not {}", Name(container));
  const std::optional<Transfer> curve = OutputCurveOf(options);
  if ((options.color_format ? options.color_format : options.format) == Format::kSrgb8 &&
      curve.value_or(kSrgb) != kSrgb) {
    FailUsage("srgb8 is always sRGB; use --format u8 with this --output-transfer");
  }
  if (InfoOf(container).always_linear && curve.value_or(kLinear) != kLinear) {
    FailUsage("{} files are always linear, so --output-transfer cannot be anything else", Name(container));
  }
}

}  // namespace lintex
