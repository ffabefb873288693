#include "findings/codes.h"

#include <algorithm>
#include <utility>

namespace lintex {
namespace {

using enum FindingCode;

constexpr FindingKind kFindingKinds[] = {
    {kAlphaCutoffsDiffer, "alpha-cutoffs-differ", "Materials test the same alpha against different cutoffs"},
    {kAlphaDropped, "alpha-dropped", "The output format has no alpha channel, and the texture uses one"},
    {kAlphaGuessed, "alpha-guessed", "Whether alpha is opacity or other data is a close call"},
    {kAlphaUsesDiffer, "alpha-uses-differ",
     "One material takes alpha as opacity, and another shows the color under it"},
    {kAmbiguousDdsMasks, "ambiguous-dds-masks", "Writers disagree on this DDS file's channel masks"},
    {kAuthoredMips, "authored-mips", "The source's own mips are no plain reduction, and are replaced"},
    {kBadMaterial, "bad-material", "A material file in an input folder cannot be read"},
    {kBadMetadata, "bad-metadata", "A color tag or another chunk is damaged"},
    {kBlockSize, "block-size", "The size is not a multiple of the 4x4 block"},
    {kBrokenIccProfile, "broken-icc-profile", "A JPEG's ICC profile has parts missing"},
    {kChannelDropped, "channel-dropped", "The block format keeps fewer channels than the texture uses"},
    {kChannelsDropped, "channels-dropped", "The file has more channels than a texture holds"},
    {kClipped, "clipped", "Values lie outside the output format's range"},
    {kCmyk, "cmyk", "CMYK was converted to RGB"},
    {kColorAsNormal, "color-as-normal", "A picture is named or used as a normal map"},
    {kColorTagIgnored, "color-tag-ignored", "A flag sets aside more of the file's color space than it names"},
    {kColorTagOnData, "color-tag-on-data", "A normal or data map is tagged with a color curve"},
    {kColorTaggedLinear, "color-tagged-linear", "8-bit or LDR block color is tagged linear"},
    {kCurveOnFloat, "curve-on-float", "Float pixels carry an ICC profile with a curve"},
    {kDepthNarrowed, "depth-narrowed", "A normal or data map loses precision"},
    {kDoubtfulGammaTag, "doubtful-gamma-tag", "Color is read by a gamma tag of a kind that is often wrong"},
    {kEmissionDropped, "emission-dropped", "Light under zero alpha is lost"},
    {kEncodedTwice, "encoded-twice", "Color looks as if it was sRGB-encoded twice"},
    {kExrDataWindow, "exr-data-window", "An EXR file's data window differs from its display window"},
    {kFaceOrderUnknown, "face-order-unknown", "The names of a cube's files do not tell their faces"},
    {kFirstPictureOnly, "first-picture-only", "Only the first of the file's pictures is read"},
    {kFittedToEngine, "fitted-to-engine",
     "The format, the size or the levels were changed so that the engine loads it"},
    {kForeignFileReplaced, "foreign-file-replaced", "A file that lintex did not write was replaced"},
    {kForeignFormat, "foreign-format", "A rule's format is foreign to the preset's platform"},
    {kFormatRaised, "format-raised", "A preset moved to a better format"},
    {kFp16Overflow, "fp16-overflow", "Values are too large for FP16"},
    {kGammaMips, "gamma-mips", "The mips were averaged in gamma space"},
    {kGrayPackedMap, "gray-packed-map", "A map that is named as packed holds only gray"},
    {kGuessedImage, "guessed-image", "A missing image was replaced by a file of the same name"},
    {kHdrExposure, "hdr-exposure", "A Radiance file's exposure is not undone"},
    {kHeightsDiluted, "heights-diluted",
     "An edit of some channels flattens the heights of --height-to-normal"},
    {kIllegalBlocks, "illegal-blocks", "Compressed blocks are not legal in their format"},
    {kInfinity, "infinity", "Texels are infinite"},
    {kIntegerFormat, "integer-format", "The numbers of an integer format go into another kind of format"},
    {kJpegNormalMap, "jpeg-normal-map", "A normal map was saved with lossy compression"},
    {kJpegStrayBytes, "jpeg-stray-bytes", "A JPEG has stray bytes"},
    {kLab, "lab", "Lab color was converted to RGB"},
    {kLegacyDdsSrgb, "legacy-dds-srgb", "The legacy DDS header cannot say sRGB"},
    {kLinearBanding, "linear-banding", "Linear light is stored in too few bits"},
    {kLinearizedTwice, "linearized-twice", "Color looks as if it was linearized once too often"},
    {kLogEncoded, "log-encoded", "The file holds film densities"},
    {kLowQuality, "low-quality", "A lossy output is under the least quality"},
    {kMadeSmaller, "made-smaller", "A cheaper format or a smaller size was chosen"},
    {kMisreadByEngine, "misread-by-engine", "The engine loads the texture, but gets other values from it"},
    {kMissingImage, "missing-image", "A material refers to an image that is not there"},
    {kModelGrew, "model-grew", "A written model is larger than its source"},
    {kNan, "nan", "Texels are not a number"},
    {kNoSrgbFormat, "no-srgb-format", "The block format has no sRGB form"},
    {kNormalAsColor, "normal-as-color", "A normal map is named or used as a color map"},
    {kNormalGamma, "normal-gamma", "A normal map has been through a gamma curve"},
    {kNormalInward, "normal-inward", "Normals point into the surface"},
    {kNormalLayoutGuessed, "normal-layout-guessed",
     "Whether a normal map's blue is Z or other data is a close call"},
    {kNormalLength, "normal-length", "Normals are not of unit length"},
    {kNotLoadable, "not-loadable", "The loaders of its format do not take a texture of this kind"},
    {kOddDdsHeader, "odd-dds-header", "A DDS header is wrong, but the file can be read"},
    {kOddKtxHeader, "odd-ktx-header", "A KTX 1 header is wrong, but the file can be read"},
    {kOptionUnused, "option-unused", "An option has no effect on this texture"},
    {kOrientationApplied, "orientation-applied", "The picture was turned as its Exif orientation says"},
    {kOrphanedOutput, "orphaned-output", "An output's source or rule is gone"},
    {kOutOfGamut, "out-of-gamut", "Colors lie outside the output's gamut"},
    {kOutputReplaced, "output-replaced", "The output of another source was replaced"},
    {kOverBudget, "over-budget", "The outputs need more GPU memory than the budget"},
    {kPassedOver, "passed-over", "A file or a link is left out, because what it holds is converted anyway"},
    {kPremultipliedGuessed, "premultiplied-guessed", "How the color was premultiplied is a close call"},
    {kPrunedOutput, "pruned-output", "An output whose source or rule is gone was removed"},
    {kRemoteImage, "remote-image", "A material refers to an image that is not a local file"},
    {kRoleGuessed, "role-guessed", "The role is a guess"},
    {kRoughnessUnknown, "roughness-unknown", "Nothing says whether a data map holds roughness"},
    {kRuleContradicted, "rule-contradicted", "A rule gives a role that both the name and the pixels deny"},
    {kStaleModel, "stale-model", "A model that was written earlier no longer matches its textures"},
    {kStateNotSaved, "state-not-saved", "The record of what is up to date cannot be written"},
    {kTableDomain, "table-domain", "The inputs of a color grading table do not run from 0 to 1"},
    {kTableResampled, "table-resampled", "The curves before a color grading table were folded into it"},
    {kTableUpsideDown, "table-upside-down", "Green falls along the Y axis of a color grading table"},
    {kTexelsChanged, "texels-changed", "A texture that is read texel by texel is resampled or compressed"},
    {kUnknownColorSpace, "unknown-color-space",
     "A color space is named or described in a way that lintex does not know"},
    {kUnknownTransfer, "unknown-transfer", "A KTX2 file names a curve that lintex does not know"},
    {kUnreadableMaterial, "unreadable-material", "A material that may use this image cannot be read"},
    {kUnusedAlpha, "unused-alpha", "The alpha channel is opaque everywhere"},
    {kZeroAlpha, "zero-alpha", "The alpha channel is 0 everywhere"},
};

// Both lists are alphabetical, and "zero-alpha" is the last of each.
constexpr bool TableMatchesEnum() {
  for (size_t i = 0; i < std::size(kFindingKinds); ++i) {
    if (static_cast<size_t>(kFindingKinds[i].id) != i) return false;
  }
  return std::end(kFindingKinds)[-1].id == kZeroAlpha;
}
static_assert(TableMatchesEnum(), "each FindingCode needs a row, in the same order");

std::string_view TextOf(FindingCode code) { return kFindingKinds[static_cast<size_t>(code)].code; }

}  // namespace

std::span<const FindingKind> AllFindingKinds() { return kFindingKinds; }

Finding MakeFinding(FindingCode code, Severity level, std::string message, std::string fix, uint64_t count) {
  return {std::string(TextOf(code)), level, std::move(message), count, std::move(fix)};
}

Finding MakeNote(FindingCode code, std::string message, std::string fix, uint64_t count) {
  return MakeFinding(code, Severity::kNote, std::move(message), std::move(fix), count);
}

Finding MakeWarning(FindingCode code, std::string message, std::string fix, uint64_t count) {
  return MakeFinding(code, Severity::kWarning, std::move(message), std::move(fix), count);
}

bool HasCode(const Finding& finding, FindingCode code) { return finding.code == TextOf(code); }

void MergeFindings(const std::vector<Finding>& more, std::vector<Finding>& findings) {
  for (const Finding& finding : more) {
    const auto same = std::find_if(findings.begin(), findings.end(),
                                   [&](const Finding& other) { return other.code == finding.code; });
    if (same == findings.end()) {
      findings.push_back(finding);
    } else {
      same->level = std::max(same->level, finding.level);
    }
  }
}

}  // namespace lintex
