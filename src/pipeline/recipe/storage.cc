#include "pipeline/recipe/storage.h"

#include "base/text.h"
#include "blocks/compress.h"
#include "image/pixel_facts.h"
#include "pipeline/recipe/engine_fit.h"
#include "pipeline/recipe/stand_in.h"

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

// Color of floats or under a curve that reaches past white; and data past 1 that the unsigned floats can
// hold.
bool IsHighDynamicRange(const StorageNeeds& needs) {
  if (needs.usage.role == Role::kColor) {
    const Curve curve = needs.color.transfer.curve;
    return needs.source.StoresFloats() || curve == Curve::kPq || curve == Curve::kHlg;
  }
  if (needs.usage.role != Role::kData || !needs.source.StoresFloats() || needs.context.is_in_gltf ||
      needs.uses_alpha())
    return false;
  return HasValuesAboveOne(needs.source) &&
         std::ranges::none_of(SampleTexels(needs.source), [](const Rgba& t) {
           return std::min({t[0], t[1], t[2]}) < 0;
         });
}

bool IsOneChannel(const StorageNeeds& needs) {
  return needs.usage.role == Role::kData && needs.source.pixels.layout().channels < 3 &&
         needs.alpha == AlphaMode::kNone && (!ReadsBeyondRed(needs.usage) || needs.source.chosen_channels);
}

// One that keeps every value of the source apart, and that a GPU samples with the right curve.
Format ExactFormat(const StorageNeeds& needs) {
  const SampleType type = needs.source.pixels.layout().type;
  // A model takes it as a PNG file.
  if (needs.context.is_in_gltf) return type == SampleType::kU8 ? kU8 : kU16;
  if (needs.usage.role != Role::kColor) return AutoFormat(type, needs.usage.role, needs.container);
  if (type == SampleType::kU8 && needs.color.transfer == kSrgb && needs.color.icc.empty() &&
      !needs.color.matrix)
    return kU8;
  return type == SampleType::kU8 || type == SampleType::kF16 ? kF16 : kF32;
}

// Without a preset. The materials of most engines take color for sRGB whatever its tag, and many GPUs cannot
// filter floats of 32 bits.
Format DefaultFormat(const StorageNeeds& needs) {
  const Role role = needs.usage.role;
  if (EngineOf(needs.options) != nullptr && role == Role::kColor && !needs.context.is_in_gltf) {
    if (IsExact(needs.usage)) return ExactFormat(needs);
    return !IsHighDynamicRange(needs) && needs.options.output_transfer.value_or(kSrgb) == kSrgb ? kU8 : kF16;
  }
  const SampleType type = needs.source.pixels.layout().type;
  // Halves would merge neighboring entries of 16 bits.
  if (role == Role::kColor && type == SampleType::kU16 && IsExact(needs.usage) &&
      HoldsFormat(needs.container, kF32))
    return ExactFormat(needs);
  return AutoFormat(type, role, needs.container);
}

// How many channels, counted from red, its block format must have: 1, 2, or else all 4.
int BlockChannels(const StorageNeeds& needs) {
  if (needs.usage.role == Role::kNormal) {
    const NormalLayout layout = needs.usage.normal.layout;
    const bool needs_more =
        needs.uses_alpha() || layout == NormalLayout::kObject || layout == NormalLayout::kPacked;
    return needs_more ? 4 : 2;
  }
  if (needs.usage.role == Role::kData && needs.source.chosen_channels == 2) return 2;
  return IsOneChannel(needs) ? 1 : 4;
}

Format PresetFormat(Preset preset, const StorageNeeds& needs) {
  if (IsExact(needs.usage)) {
    const Format exact = ExactFormat(needs);
    return preset == Preset::kGles3 && exact == kU16 ? kF32 : exact;  // OpenGL ES has no 16-bit UNORM.
  }
  const Role role = needs.usage.role;
  if (IsHighDynamicRange(needs)) return preset == Preset::kDesktop ? kBc6h : kRgb9e5;
  // No transcoder of Basis Universal takes a volume.
  if (preset == Preset::kWeb)
    return needs.source.shape.depth > 1 ? kU8 : role == Role::kColor ? kEtc1s : kUastc;
  if (preset == Preset::kMobile) return role == Role::kNormal ? kAstc4x4 : kAstc6x6;
  const int channels = BlockChannels(needs);
  if (preset == Preset::kDesktop) return channels == 1 ? kBc4 : channels == 2 ? kBc5 : kBc7;
  if (needs.source.shape.depth > 1) return kU8;  // OpenGL ES takes no volume in ETC2 or EAC.
  return channels == 1 ? kEacR11 : channels == 2 ? kEacRg11 : kEtc2;
}

// From the fewest bits to the most.
constexpr std::array kAstcSteps = {kAstc12x12, kAstc10x10, kAstc8x8, kAstc6x6, kAstc5x5, kAstc4x4};

// The formats of its family that take less GPU memory, and drop no channel in use.
std::vector<Format> CheaperFormats(Format format, const StorageNeeds& needs) {
  if (const auto step = std::ranges::find(kAstcSteps, format); step != kAstcSteps.end())
    return {kAstcSteps.begin(), step};
  if (needs.uses_alpha()) return {};
  if (format == kUastc) return {kEtc1s};
  if (format != kBc5 && format != kBc7) return {};
  const bool is_gray_data = needs.usage.role == Role::kData && !ReadsBeyondRed(needs.usage) &&
                            !needs.source.chosen_channels && AllTexelsAre(needs.source, TexelTrait::kGray);
  return {is_gray_data ? kBc4 : kBc1};
}

// Those of more quality that the same platform loads. The last resort is no compression, which glTF forbids.
std::vector<Format> BetterFormats(Format format, const StorageNeeds& needs) {
  std::vector<Format> better;
  if (const auto step = std::ranges::find(kAstcSteps, format); step != kAstcSteps.end())
    better.assign(step + 1, kAstcSteps.end());
  if (format == kEtc1s) better = {kUastc};
  if (!needs.context.is_in_gltf)
    better.push_back(InfoOf(format).texel.is_etc() ? kU8 : PlainFormatFor(format));
  return better;
}

// KHR_texture_basisu stores a map of which only red is read, as glTF reads occlusion, as RRR.
std::optional<TexelFormat> RedOnlyFormat(Format format, const StorageNeeds& needs) {
  if (!needs.context.may_drop_unread || !InfoOf(format).is_basis() || needs.usage.role != Role::kData ||
      needs.usage.read != SetOf({Channel::kRed}) || needs.alpha != AlphaMode::kNone)
    return std::nullopt;
  for (const TexelFormat& row : AllTexelFormats()) {
    if (row.packing == InfoOf(format).texel.packing && row.channels() == 1 && !row.is_srgb()) return row;
  }
  return std::nullopt;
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
  if (storage.exact_format) return 1;
  if (const std::optional<int> chosen = ChosenChannels(storage, needs)) return *chosen;
  const bool needs_four = IsPicture(needs.usage.role) || needs.alpha != AlphaMode::kNone;
  // The formats of these presets give gray in red, green and blue, so one that stands in for them does too.
  const bool repeats_gray = storage.is_chosen && !storage.compression && !needs.context.is_in_gltf &&
                            (needs.options.preset == Preset::kWeb || needs.options.preset == Preset::kMobile);
  return InfoOf(needs.container).ChannelsFor(needs_four ? 4 : IsOneChannel(needs) && !repeats_gray ? 1 : 3);
}

}  // namespace

void CheckFormat(Container container, Format format) {
  if (HoldsFormat(container, format)) return;
  std::vector<std::string_view> held;
  for (const Word<Format>& word : WordsFor(format)) {
    if (word.value != kAuto && word.value != kSame && HoldsFormat(container, word.value))
      held.push_back(word.text);
  }
  FailUsage("{} files cannot store {}; they can store {}", Name(container), Name(format), Join(held));
}

bool HasValuesAboveOne(const SourceImage& source) {
  return std::ranges::any_of(SampleTexels(source), [](const Rgba& t) {
    return std::max({t[0], t[1], t[2]}) > 1;
  });
}

bool ReadsBeyondRed(const Usage& usage) {
  return usage.reads_beyond_red ||
         (usage.read && (*usage.read & SetOf({Channel::kGreen, Channel::kBlue})).any());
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
  if (options.preset == Preset::kGles3) formats = {kEacR11, kEacRg11, kEtc2};
  if (options.preset == Preset::kWeb) formats = {kEtc1s, kUastc};
  for (const auto& named :
       {options.format, options.color_format, options.normal_format, options.data_format}) {
    if (named && IsStorage(*named)) formats.push_back(*named);
  }
  return formats;
}

bool StorageNeeds::uses_alpha() const {
  return alpha != AlphaMode::kNone && !AllTexelsAre(source, TexelTrait::kOpaque);
}

Storage StorageIn(Format format, const StorageNeeds& needs) {
  const TextureOptions& options = needs.options;
  const Role role = needs.usage.role;
  Storage storage = {.container = needs.container,
                     .format = format == kSrgb8 ? kU8 : format,
                     .is_chosen = RequestedFormat(options, role) == kAuto};
  if (InfoOf(storage.format).is_block()) {
    storage.compression = {format, options.quality.value_or(Quality::kDefault), options.rdo.value_or(0)};
    storage.format = PlainFormatFor(format);
    storage.exact_format = RedOnlyFormat(format, needs);
  }

  if (role == Role::kColor) {
    const bool is_srgb =
        InfoOf(storage.format).has_srgb_twin || (needs.context.is_in_gltf && storage.format == kU16);
    storage.transfer = options.output_transfer.value_or(is_srgb ? kSrgb : kLinear);
  }
  storage.channels = ChannelsOf(storage, needs);
  // A plain format leaves the count of channels to lintex, and four hold whatever fewer do.
  if (EngineOf(options) != nullptr && IsGpuContainer(needs.container) && !storage.compression &&
      storage.channels < 4 && !needs.exact_format && !IsSoundChoice(storage, needs)) {
    Storage wide = storage;
    wide.channels = 4;
    if (FitToEngine(wide, needs).judgment.LoadsAtSomeSize()) return wide;
  }
  return storage;
}

Storage ChooseStorage(const StorageNeeds& needs) {
  const TextureOptions& options = needs.options;
  const Format requested = RequestedFormat(options, needs.usage.role);
  if (requested != kAuto) return StorageIn(needs.context.trial.format.value_or(requested), needs);

  const Preset named_preset = options.preset.value_or(Preset::kNone);
  const Preset preset =
      named_preset == Preset::kNone && needs.container == Container::kAstc ? Preset::kMobile : named_preset;
  const bool is_limited = LimitsChoice(options, needs.container);
  const Format wanted = needs.context.trial.format.value_or(
      preset != Preset::kNone ? PresetFormat(preset, needs) : DefaultFormat(needs));
  const Format format =
      is_limited && !needs.context.trial.format ? ChooseStandIn(wanted, preset, needs) : wanted;
  Storage storage = StorageIn(format, needs);
  if (format != wanted) storage.stands_in_for = wanted;
  if (storage.compression) {
    if (options.smallest > 0) storage.compression->cheaper = CheaperFormats(format, needs);
    storage.compression->better = BetterFormats(format, needs);
    if (is_limited) LimitAlternatives(*storage.compression, needs);
  }
  return storage;
}

}  // namespace lintex
