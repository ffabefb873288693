#include "pipeline/recipe/storage.h"

#include "base/text.h"
#include "blocks/compress.h"
#include "codecs/dds.h"
#include "findings/codes.h"
#include "image/scan.h"

namespace lintex {
namespace {

using enum Format;

// The formats that hold every value of each SampleType, the narrowest first.
const std::vector<Format>& LosslessFormats(SampleType type) {
  static const std::vector<Format> kFormats[] = {
      {kU8, kU16, kF16, kF32, kRgb10a2, kXrBias, kRgb9e5}, {kU16, kF32}, {kF16, kF32}, {kF32}};
  return kFormats[static_cast<size_t>(type)];
}

Format AutoFormat(SampleType source, Role role, Container container) {
  std::vector<Format> wanted =
      role == Role::kColor && source != SampleType::kF32 ? std::vector{kF16} : LosslessFormats(source);
  for (const Format fallback : {kF32, kU16}) wanted.push_back(fallback);
  const auto found = std::find_if(wanted.begin(), wanted.end(),
                                  [&](Format format) { return HoldsFormat(container, format); });
  return found == wanted.end() ? kU8 : *found;
}

// Float pixels, or a curve that reaches past white.
bool IsHighDynamicRange(const SourceImage& source, const Recipe& recipe) {
  const Curve curve = recipe.color.transfer.curve;
  return IsFloat(source.pixels.layout().type) || curve == Curve::kPq || curve == Curve::kHlg;
}

bool IsOneChannel(const SourceImage& source, const RoleDecision& role, const Recipe& recipe) {
  return role.role == Role::kData && source.pixels.layout().channels < 3 &&
         recipe.output.alpha == AlphaMode::kNone && !role.reads_beyond_red;
}

Format PresetFormat(Preset preset, const SourceImage& source, const RoleDecision& role,
                    const Recipe& recipe) {
  const bool is_hdr = role.role == Role::kColor && IsHighDynamicRange(source, recipe);
  if (preset == Preset::kMobile) return is_hdr ? kRgb9e5 : role.role == Role::kNormal ? kAstc4x4 : kAstc6x6;
  if (role.role == Role::kNormal) {
    const bool uses_alpha = recipe.output.alpha != AlphaMode::kNone && !AlphaIsEverywhere(source.pixels, 1);
    return uses_alpha || role.normal_layout == NormalLayout::kObject ? kBc7 : kBc5;
  }
  return is_hdr ? kBc6h : IsOneChannel(source, role, recipe) ? kBc4 : kBc7;
}

Format RequestedFormat(const TextureOptions& options, Role role) {
  const std::optional<Format> for_role = role == Role::kColor    ? options.color_format
                                         : role == Role::kNormal ? options.normal_format
                                         : role == Role::kData   ? options.data_format
                                                                 : std::nullopt;
  const Format format = for_role.value_or(options.format.value_or(kAuto));
  return format == kSrgb8 && role != Role::kColor ? kAuto : format;
}

int ChannelsOf(const SourceImage& source, const RoleDecision& role, const Recipe& recipe) {
  if (recipe.file.container == Container::kHdr) return 3;
  if (!InfoOf(recipe.output.format).sample || role.role == Role::kColor || role.role == Role::kUi) return 4;
  if (IsOneChannel(source, role, recipe)) return 1;
  return IsGpuContainer(recipe.file.container) || recipe.output.alpha != AlphaMode::kNone ? 4 : 3;
}

void WarnOfLoss(SampleType source, const Recipe& recipe, std::vector<Finding>& findings) {
  const TextureInfo& output = recipe.output;
  const Format format = output.format;
  if (output.role == Role::kColor) {
    if (output.transfer != kLinear || (format != kU8 && format != kRgb10a2 && format != kXrBias)) return;
    findings.push_back(MakeWarning(
        FindingCode::kLinearBanding,
        format == kU8
            ? "linear light in 8 bits keeps only 183 of the 256 shades of sRGB, so dark areas will band"
            : fmt::format("linear light in {} merges the darkest shades of sRGB, so dark areas will band",
                          Name(format)),
        "use --format srgb8 or f16"));
    return;
  }
  const std::vector<Format>& lossless = LosslessFormats(source);
  const bool is_rgbe = recipe.file.container == Container::kHdr;
  if (!is_rgbe && std::find(lossless.begin(), lossless.end(), format) != lossless.end()) return;
  findings.push_back(
      MakeWarning(FindingCode::kDepthNarrowed,
                  fmt::format("this {} map loses precision, from {} to {}", Name(output.role),
                              Name(lossless[0]), is_rgbe ? "RGBE" : recipe.StoredFormat().name),
                  fmt::format("--format {} in KTX2, DDS or TIFF keeps it", Name(lossless[0]))));
}

// Whether blue holds something that red and green do not tell.
bool UsesBlue(const Image& pixels, const RoleDecision& role) {
  if (role.role != Role::kNormal)
    return !BlueIsEverywhere(pixels, 0) &&
           (role.reads_beyond_red || role.role != Role::kData || !IsGrayEverywhere(pixels));
  if (role.normal_layout == NormalLayout::kTwoChannel) return !BlueIsEverywhere(pixels, pixels.At(0, 0)[2]);
  return role.normal_layout == NormalLayout::kObject;
}

void WarnOfBlocks(const SourceImage& source, const RoleDecision& role, const Recipe& recipe,
                  std::vector<Finding>& findings) {
  const FormatInfo& format = recipe.StoredFormat();
  const Shape& shape = recipe.output.shape;
  if (format.linear.dxgi != 0 && (shape.width % 4 != 0 || shape.height % 4 != 0)) {
    findings.push_back(
        MakeWarning(FindingCode::kBlockSize,
                    fmt::format("{}x{} is not a multiple of 4, so Direct3D 11 refuses it in {}", shape.width,
                                shape.height, format.name),
                    "resize or pad the source"));
  }
  if (format.channels > 2) return;
  if (format.channels == 1 ? !IsGrayEverywhere(source.pixels) : UsesBlue(source.pixels, role)) {
    findings.push_back(MakeWarning(FindingCode::kChannelDropped,
                                   fmt::format("{} keeps only {}, and this texture uses more", format.name,
                                               format.channels == 1 ? "red" : "red and green"),
                                   "use --format bc7"));
  }
  if (recipe.output.transfer == kSrgb) {
    findings.push_back(
        MakeWarning(FindingCode::kNoSrgbFormat,
                    fmt::format("graphics APIs have no sRGB form of {}, so the shader must decode this color",
                                format.name),
                    "use --format bc1 or bc7"));
  }
}

void WarnOfLegacyHeader(const Recipe& recipe, std::vector<Finding>& findings) {
  TextureInfo stored = recipe.output;
  stored.format = recipe.StoredFormat().format;
  if (!FitsLegacyDdsHeader(stored)) {
    findings.push_back(MakeWarning(
        FindingCode::kOptionUnused,
        fmt::format("the legacy DDS header cannot describe this {} texture, so it gets the DX10 header",
                    Name(stored.format)),
        "bc1, bc3, bc4, bc5 and u8 have a legacy form"));
  } else if (stored.transfer == kSrgb) {
    findings.push_back(
        MakeWarning(FindingCode::kLegacyDdsSrgb,
                    "the legacy DDS header cannot say sRGB, so the game must know that this texture is"));
  }
}

}  // namespace

void CheckFormat(Container container, Format format) {
  if (HoldsFormat(container, format)) return;
  std::vector<std::string_view> held;
  for (const Word<Format>& word : WordsFor(format)) {
    if (word.value != kAuto && HoldsFormat(container, word.value)) held.push_back(word.text);
  }
  FailUsage("{} files cannot store {}; they can store {}", Name(container), Name(format), Join(held));
}

void ChooseStorage(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                   Recipe& recipe, std::vector<Finding>& findings) {
  TextureInfo& output = recipe.output;
  const SampleType type = source.pixels.layout().type;
  Format format = RequestedFormat(options, role.role);
  const Preset preset = options.preset.value_or(Preset::kNone);
  if (format == kAuto)
    format = preset == Preset::kNone ? AutoFormat(type, role.role, recipe.file.container)
                                     : PresetFormat(preset, source, role, recipe);
  output.format = format == kSrgb8 ? kU8 : format;
  if (InfoOf(output.format).is_block()) {
    recipe.compression = {format, options.quality.value_or(Quality::kDefault)};
    output.format = PlainFormatFor(format);
  }
  output.channels = ChannelsOf(source, role, recipe);
  if (role.role == Role::kColor) {
    output.transfer =
        options.output_transfer.value_or(InfoOf(output.format).srgb.vulkan != 0 ? kSrgb : kLinear);
    output.paper_white = options.paper_white.value_or(recipe.color.paper_white);
    output.primaries = options.primaries.value_or(Primaries::kBt709);
  }
  WarnOfLoss(type, recipe, findings);
  if (recipe.compression) WarnOfBlocks(source, role, recipe, findings);
  if (recipe.file.dds_legacy) WarnOfLegacyHeader(recipe, findings);
}

}  // namespace lintex
