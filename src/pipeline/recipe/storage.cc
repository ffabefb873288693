#include "pipeline/recipe/storage.h"

#include "base/text.h"
#include "base/version.h"
#include "blocks/compress.h"
#include "image/pixel_facts.h"

namespace lintex {
namespace {

using enum Format;

Format AutoFormat(SampleType source, Role role, Container container) {
  // Color wants floats. Others want the narrowest plain format that loses nothing, or else the widest there
  // is.
  if (role == Role::kColor && source != SampleType::kF32 && HoldsFormat(container, kF16)) return kF16;
  Format widest = kU8;
  for (const FormatInfo& info : AllFormats()) {
    if (!info.sample || !HoldsFormat(container, info.format)) continue;
    if (role != Role::kColor && info.IsLosslessFor(source)) return info.format;
    widest = info.format;
  }
  return widest;
}

// Float pixels, or a curve that reaches past white.
bool IsHighDynamicRange(const StorageNeeds& needs) {
  const Curve curve = needs.color.transfer.curve;
  return needs.source.StoresFloats() || curve == Curve::kPq || curve == Curve::kHlg;
}

bool IsOneChannel(const StorageNeeds& needs) {
  return needs.role.role == Role::kData && needs.source.pixels.layout().channels < 3 &&
         needs.alpha == AlphaMode::kNone && (!needs.role.reads_beyond_red || needs.source.chosen_channels);
}

Format PresetFormat(Preset preset, const StorageNeeds& needs) {
  const Role role = needs.role.role;
  const bool is_hdr = role == Role::kColor && IsHighDynamicRange(needs);
  // No transcoder of Basis Universal takes a volume.
  if (preset == Preset::kWeb && needs.source.shape.depth > 1) return is_hdr ? kRgb9e5 : kU8;
  if (preset == Preset::kWeb) return is_hdr ? kRgb9e5 : role == Role::kColor ? kEtc1s : kUastc;
  if (preset == Preset::kMobile) return is_hdr ? kRgb9e5 : role == Role::kNormal ? kAstc4x4 : kAstc6x6;
  if (role == Role::kNormal) {
    const bool uses_alpha =
        needs.alpha != AlphaMode::kNone && !AllTexelsAre(needs.source, TexelTrait::kOpaque);
    const NormalLayout layout = needs.role.normal.layout;
    return uses_alpha || layout == NormalLayout::kObject || layout == NormalLayout::kPacked ? kBc7 : kBc5;
  }
  if (role == Role::kData && needs.source.chosen_channels == 2) return kBc5;
  return is_hdr ? kBc6h : IsOneChannel(needs) ? kBc4 : kBc7;
}

Format RequestedFormat(const TextureOptions& options, Role role) {
  const Format format = FormatForRole(options, role).value_or(options.format.value_or(kAuto));
  return format == kSrgb8 && role != Role::kColor ? kAuto : format;
}

// The count that a swizzle asks for, if the container has a format of that many channels with this curve.
std::optional<int> ChosenChannels(const Storage& storage, const StorageNeeds& needs) {
  const std::optional<int> chosen = needs.source.chosen_channels;
  if (!chosen || storage.compression) return std::nullopt;
  const ContainerInfo& container = InfoOf(needs.container);
  const int channels = container.ChannelsFor(*chosen == 4 && needs.alpha == AlphaMode::kNone ? 3 : *chosen);
  if (!container.api || storage.transfer != kSrgb) return channels;
  const std::optional<TexelFormat> format =
      FindTexelFormat(*container.api, storage.format, channels, /*srgb=*/true);
  return format && format->is_srgb() ? std::optional(channels) : std::nullopt;
}

int ChannelsOf(const Storage& storage, const StorageNeeds& needs) {
  if (!InfoOf(storage.format).sample) return 4;
  if (const std::optional<int> chosen = ChosenChannels(storage, needs)) return *chosen;
  const bool needs_four = IsPicture(needs.role.role) || needs.alpha != AlphaMode::kNone;
  return InfoOf(needs.container).ChannelsFor(needs_four ? 4 : IsOneChannel(needs) ? 1 : 3);
}

}  // namespace

void CheckFormat(Container container, Format format) {
  if (IsStorage(format) && InfoOf(format).is_astc() && !kAstcenc.is_built_in)
    throw UsageError(kAstcenc.Lack(Name(format)));
  if (HoldsFormat(container, format)) return;
  std::vector<std::string_view> held;
  for (const Word<Format>& word : WordsFor(format)) {
    if (word.value != kAuto && word.value != kSame && HoldsFormat(container, word.value))
      held.push_back(word.text);
  }
  FailUsage("{} files cannot store {}; they can store {}", Name(container), Name(format), Join(held));
}

std::optional<Format> FormatForRole(const TextureOptions& options, Role role) {
  return role == Role::kColor    ? options.color_format
         : role == Role::kNormal ? options.normal_format
         : role == Role::kData   ? options.data_format
                                 : std::nullopt;
}

std::vector<Format> PossibleFormats(const TextureOptions& options) {
  std::vector<Format> formats;
  if (options.preset == Preset::kDesktop) formats = {kBc4, kBc5, kBc6h, kBc7};
  if (options.preset == Preset::kMobile) formats = {kAstc6x6, kAstc4x4};
  if (options.preset == Preset::kWeb) formats = {kEtc1s, kUastc};
  for (const auto& named :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    if (named && IsStorage(*named)) formats.push_back(*named);
  }
  return formats;
}

Storage ChooseStorage(const StorageNeeds& needs) {
  const TextureOptions& options = needs.options;
  const Role role = needs.role.role;
  Format format = RequestedFormat(options, role);
  const Preset preset = options.preset.value_or(Preset::kNone);
  if (format == kAuto) {
    format = preset == Preset::kNone ? AutoFormat(needs.source.pixels.layout().type, role, needs.container)
                                     : PresetFormat(preset, needs);
  }
  Storage storage = {needs.container, format == kSrgb8 ? kU8 : format};
  if (InfoOf(storage.format).is_block()) {
    storage.compression = {format, options.quality.value_or(Quality::kDefault), options.rdo.value_or(0)};
    storage.format = PlainFormatFor(format);
  }

  if (role == Role::kColor)
    storage.transfer =
        options.output_transfer.value_or(InfoOf(storage.format).has_srgb_twin ? kSrgb : kLinear);
  storage.channels = ChannelsOf(storage, needs);
  return storage;
}

}  // namespace lintex
