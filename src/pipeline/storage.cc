#include "pipeline/storage.h"

#include "base/text.h"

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
  const bool has_alpha = recipe.output.alpha != AlphaMode::kNone;
  if (role.role == Role::kData && source.pixels.layout().channels < 3 && !has_alpha && !role.reads_beyond_red)
    return 1;
  return IsGpuContainer(recipe.file.container) || has_alpha ? 4 : 3;
}

void WarnOfLoss(SampleType source, const Recipe& recipe, std::vector<Finding>& findings) {
  const TextureInfo& output = recipe.output;
  const Format format = output.format;
  if (output.role == Role::kColor) {
    if (output.transfer != kLinear || (format != kU8 && format != kRgb10a2 && format != kXrBias)) return;
    findings.push_back(
        {"linear-banding", Severity::kWarning,
         format == kU8
             ? "linear light in 8 bits keeps only 183 of the 256 shades of sRGB, so dark areas will band"
             : fmt::format("linear light in {} merges the darkest shades of sRGB, so dark areas will band",
                           Name(format)),
         0, "use --format srgb8 or f16"});
    return;
  }
  const std::vector<Format>& lossless = LosslessFormats(source);
  const bool is_rgbe = recipe.file.container == Container::kHdr;
  if (!is_rgbe && std::find(lossless.begin(), lossless.end(), format) != lossless.end()) return;
  findings.push_back({"depth-narrowed", Severity::kWarning,
                      fmt::format("this {} map loses precision, from {} to {}", Name(output.role),
                                  Name(lossless[0]), is_rgbe ? "RGBE" : Name(format)),
                      0, fmt::format("--format {} in KTX2, DDS or TIFF keeps it", Name(lossless[0]))});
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
  const Format format = RequestedFormat(options, role.role);
  output.format = format == kAuto    ? AutoFormat(type, role.role, recipe.file.container)
                  : format == kSrgb8 ? kU8
                                     : format;
  output.channels = ChannelsOf(source, role, recipe);
  if (role.role == Role::kColor) {
    output.transfer =
        options.output_transfer.value_or(InfoOf(output.format).srgb.vulkan != 0 ? kSrgb : kLinear);
    output.paper_white = options.paper_white.value_or(recipe.color.paper_white);
    output.primaries = options.primaries.value_or(Primaries::kBt709);
  }
  WarnOfLoss(type, recipe, findings);
}

bool StoresAlpha(const TextureInfo& info) { return info.channels == 4 && InfoOf(info.format).channels == 4; }

}  // namespace lintex
