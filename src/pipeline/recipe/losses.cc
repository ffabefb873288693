#include "pipeline/recipe/losses.h"

#include "codecs/dds.h"
#include "findings/checks.h"
#include "findings/codes.h"
#include "image/scan.h"
#include "pipeline/recipe/storage.h"

namespace lintex {
namespace {

void WarnOfDepth(SampleType source, const Recipe& recipe, std::vector<Finding>& findings) {
  const TextureInfo& output = recipe.output;
  const FormatInfo& format = InfoOf(output.format);
  if (output.role == Role::kColor) {
    // The darkest step of 8-bit sRGB is 1/3294 of white.
    if (output.transfer != kLinear || format.texel.is_float() || format.precision >= 12) return;
    findings.push_back(MakeWarning(
        FindingCode::kLinearBanding,
        format.precision == 8
            ? "linear light in 8 bits keeps only 183 of the 256 shades of sRGB, so dark areas will band"
            : fmt::format("linear light in {} merges the darkest shades of sRGB, so dark areas will band",
                          format.name),
        "use --format srgb8 or f16"));
    return;
  }
  if (InfoOf(recipe.file.container).Stores(output.format).IsLosslessFor(source)) return;
  const std::string_view lossless = InfoOf(source).name;
  findings.push_back(MakeWarning(FindingCode::kDepthNarrowed,
                                 fmt::format("this {} map loses precision, from {} to {}", Name(output.role),
                                             lossless, recipe.StoredFormat().name),
                                 fmt::format("--format {} in KTX2, DDS or TIFF keeps it", lossless)));
}

// Whether blue holds something that red and green do not tell.
bool UsesBlue(const Image& pixels, const RoleDecision& role) {
  if (role.role != Role::kNormal)
    return !BlueIsEverywhere(pixels, 0) &&
           (role.reads_beyond_red || role.role != Role::kData || !IsGrayEverywhere(pixels));
  if (role.normal.layout == NormalLayout::kTwoChannel) return !BlueIsEverywhere(pixels, pixels.At(0, 0)[2]);
  return role.normal.layout == NormalLayout::kObject;
}

void WarnOfBlocks(const SourceImage& source, const RoleDecision& role, const Recipe& recipe,
                  std::vector<Finding>& findings) {
  const FormatInfo& format = recipe.StoredFormat();
  if (format.IsIn(Api::kDxgi)) CheckBlockSize(recipe.output.shape, /*is_bc=*/true, findings);
  const bool has_soft_alpha = format.has_one_bit_alpha() && recipe.output.alpha != AlphaMode::kNone &&
                              !recipe.alpha.coverage_cutoff && !AlphaIsZeroOrOne(source.pixels);
  if (has_soft_alpha) {
    findings.push_back(
        MakeWarning(FindingCode::kAlphaDropped,
                    fmt::format("{} keeps one bit of alpha, and this texture uses more", format.name),
                    "use --format bc3, or name the cutoff with --alpha-coverage 0.5"));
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
  const TextureInfo stored = recipe.StoredInfo();
  if (!FitsLegacyDdsHeader(stored)) {
    findings.push_back(MakeWarning(
        FindingCode::kOptionUnused,
        fmt::format("the legacy DDS header cannot describe this {} texture, so it gets the DX10 header",
                    Name(stored.format)),
        "bc1 to bc5, u8 and bgra8 have a legacy form"));
  } else if (stored.transfer == kSrgb) {
    findings.push_back(
        MakeWarning(FindingCode::kLegacyDdsSrgb,
                    "the legacy DDS header cannot say sRGB, so the game must know that this texture is"));
  }
}

void WarnOfAlpha(const SourceImage& source, const Recipe& recipe, std::vector<Finding>& findings) {
  if (AlphaIsEverywhere(source.pixels, 1)) return;
  findings.push_back(MakeWarning(
      FindingCode::kAlphaDropped,
      fmt::format("{} has no alpha channel, and this texture uses one", recipe.StoredFormat().name),
      "choose a format with alpha, or confirm with --output-alpha none"));
}

}  // namespace

void WarnOfLosses(const SourceImage& source, const RoleDecision& role, AlphaMode wanted_alpha,
                  const Recipe& recipe, std::vector<Finding>& findings) {
  WarnOfDepth(source.pixels.layout().type, recipe, findings);
  if (recipe.compression) WarnOfBlocks(source, role, recipe, findings);
  if (recipe.file.dds_legacy) WarnOfLegacyHeader(recipe, findings);
  if (recipe.output.alpha != wanted_alpha) WarnOfAlpha(source, recipe, findings);
  if (role.role == Role::kNormal) CheckLossyNormals(source, findings);
}

}  // namespace lintex
