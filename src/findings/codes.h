// The code of every finding about a texture or a material, and the way to make a finding. docs/check.md gives
// their levels and thresholds.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lintex/report.h"

namespace lintex {

// In the order of the table in codes.cc, which the compiler checks.
enum class FindingCode {
  kAlphaCutoffsDiffer,
  kAlphaDropped,
  kAlphaGuessed,
  kAlphaUsesDiffer,
  kAmbiguousDdsMasks,
  kAuthoredMips,
  kBadMaterial,
  kBadMetadata,
  kBlockSize,
  kBrokenIccProfile,
  kChannelDropped,
  kChannelsDropped,
  kClipped,
  kCmyk,
  kColorAsNormal,
  kColorTagIgnored,
  kColorTagOnData,
  kColorTaggedLinear,
  kCurveOnFloat,
  kDepthNarrowed,
  kDoubtfulGammaTag,
  kEmissionDropped,
  kEncodedTwice,
  kExrDataWindow,
  kFaceOrderUnknown,
  kFirstPictureOnly,
  kFittedToEngine,
  kForeignFileReplaced,
  kForeignFormat,
  kFormatRaised,
  kFp16Overflow,
  kGammaMips,
  kGrayPackedMap,
  kGuessedImage,
  kHdrExposure,
  kHeightsDiluted,
  kIllegalBlocks,
  kInfinity,
  kIntegerFormat,
  kJpegNormalMap,
  kJpegStrayBytes,
  kLab,
  kLegacyDdsSrgb,
  kLinearBanding,
  kLinearizedTwice,
  kLogEncoded,
  kLowQuality,
  kMadeSmaller,
  kMisreadByEngine,
  kMissingImage,
  kModelGrew,
  kNan,
  kNoSrgbFormat,
  kNormalAsColor,
  kNormalGamma,
  kNormalInward,
  kNormalLayoutGuessed,
  kNormalLength,
  kNotLoadable,
  kOddDdsHeader,
  kOddKtxHeader,
  kOptionUnused,
  kOrientationApplied,
  kOrphanedOutput,
  kOutOfGamut,
  kOutputReplaced,
  kOverBudget,
  kPassedOver,
  kPremultipliedGuessed,
  kPrunedOutput,
  kRemoteImage,
  kRoleGuessed,
  kRoughnessUnknown,
  kRuleContradicted,
  kStaleModel,
  kStateNotSaved,
  kTableDomain,
  kTableResampled,
  kTableUpsideDown,
  kTexelsChanged,
  kUnknownColorSpace,
  kUnknownTransfer,
  kUnreadableMaterial,
  kUnusedAlpha,
  kZeroAlpha,
};

struct FindingKind {
  FindingCode id;
  std::string_view code;  // As reports and --ignore spell it. It never changes once it is released.
  std::string_view summary;
};

std::span<const FindingKind> AllFindingKinds();

Finding MakeFinding(FindingCode code, Severity level, std::string message, std::string fix = "",
                    uint64_t count = 0);
Finding MakeNote(FindingCode code, std::string message, std::string fix = "", uint64_t count = 0);
Finding MakeWarning(FindingCode code, std::string message, std::string fix = "", uint64_t count = 0);

bool HasCode(const Finding& finding, FindingCode code);

// Adds those of `more` whose code is new. A code that is there already takes the higher of the two levels.
void MergeFindings(const std::vector<Finding>& more, std::vector<Finding>& findings);

}  // namespace lintex
