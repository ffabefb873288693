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
  const Format format = output.format;
  if (output.role == Role::kColor) {
    if (output.transfer != kLinear ||
        (format != Format::kU8 && format != Format::kRgb10a2 && format != Format::kXrBias))
      return;
    findings.push_back(MakeWarning(
        FindingCode::kLinearBanding,
        format == Format::kU8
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
  if (role.normal.layout == NormalLayout::kTwoChannel) return !BlueIsEverywhere(pixels, pixels.At(0, 0)[2]);
  return role.normal.layout == NormalLayout::kObject;
}

void WarnOfBlocks(const SourceImage& source, const RoleDecision& role, const Recipe& recipe,
                  std::vector<Finding>& findings) {
  const FormatInfo& format = recipe.StoredFormat();
  if (format.linear.dxgi != 0) CheckBlockSize(recipe.output.shape, /*is_bc=*/true, findings);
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
        "bc1, bc3, bc4, bc5 and u8 have a legacy form"));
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
      fmt::format("{} has no alpha channel, and this texture uses one",
                  recipe.file.container == Container::kHdr ? "an hdr file" : recipe.StoredFormat().name),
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
