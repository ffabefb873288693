#include "usage/alpha_usage.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "findings/codes.h"
#include "usage/alpha_mips.h"
#include "usage/guesses.h"
#include "usage/weigh_alpha.h"

namespace lintex {
namespace {

using JudgedAlpha = Judged<AlphaContent>;

AlphaContent ContentOf(AlphaMode mode) {
  if (mode == AlphaMode::kNone) return AlphaContent::kAbsent;
  return mode == AlphaMode::kChannel ? AlphaContent::kData : AlphaContent::kOpacity;
}

// Most programs mark any alpha as straight, so that mark says nothing.
std::optional<AlphaContent> AlphaByHeader(const SourceImage& source) {
  if (!source.alpha || source.alpha == AlphaMode::kStraight) return std::nullopt;
  return ContentOf(*source.alpha);
}

// What leaves nothing to judge, strongest first.
std::optional<JudgedAlpha> FindStatedAlpha(const Evidence& evidence, const SourceImage& source,
                                           const Usage& usage) {
  using enum AlphaContent;
  constexpr Confidence kSure = Confidence::kHigh;
  const bool is_picture = IsPicture(usage.role);
  if (!source.pixels.layout().has_alpha()) return JudgedAlpha{kAbsent};
  if (const std::optional<AlphaMode> given = evidence.input_alpha) {
    const AlphaContent content = ContentOf(*given);
    return JudgedAlpha{content == kOpacity && !is_picture ? kData : content, kSure,
                       fmt::format("--input-alpha {}", Name(*given))};
  }
  if (usage.role == Role::kNormal && UsesAlpha(usage.normal.layout)) return JudgedAlpha{kData};
  const std::optional<AlphaContent> marked = is_picture ? AlphaByHeader(source) : std::nullopt;
  if (marked) return JudgedAlpha{*marked, kSure, marked == kData ? "its header says so" : ""};
  if (!usage.alpha_holds.reason.empty()) return usage.alpha_holds;
  if (!is_picture) return JudgedAlpha{kData};
  if (evidence.like_alpha) return JudgedAlpha{*evidence.like_alpha, kSure, "the file of --like has it so"};
  if (usage.role == Role::kUi) return JudgedAlpha{kOpacity};
  if (evidence.name.alpha_is_data) return JudgedAlpha{kData, kSure, "its name tells of another map in alpha"};
  return std::nullopt;
}

Finding WarnOfMaterialsThatDiffer(const JudgedAlpha& alpha) {
  Finding warning = MakeWarning(
      FindingCode::kAlphaUsesDiffer,
      fmt::format("its mips are weighed by alpha, which is right for only some of its materials: {}",
                  alpha.reason),
      "give each material a copy of its own, or choose with --input-alpha straight or --input-alpha channel");
  warning.cause = "color maps have an alpha that is opacity in only some of their materials";
  return warning;
}

}  // namespace

void SettleAlpha(const Evidence& evidence, const SourceImage& source, Usage& usage) {
  if (std::optional<JudgedAlpha> stated = FindStatedAlpha(evidence, source, usage)) {
    usage.alpha_holds = std::move(*stated);
    if (usage.alpha_holds.confidence == Confidence::kLow && AlphaChangesMips(source, TakeSample(source)))
      usage.findings.push_back(WarnOfMaterialsThatDiffer(usage.alpha_holds));
    return;
  }
  const auto [alpha, changes_mips] = WeighAlpha(evidence, source);
  usage.alpha_holds = alpha;
  if (alpha.confidence == Confidence::kHigh) return;
  if (const std::optional<AlphaMode> given = evidence.default_alpha) {
    usage.alpha_holds = {ContentOf(*given), Confidence::kHigh,
                         fmt::format("--default-alpha settles a guess: {}", alpha.reason)};
  } else if (changes_mips) {
    usage.findings.push_back(WarnOfGuessedAlpha(alpha, evidence));
  }
}

bool IsDoubtOfAlpha(const Finding& finding) {
  return HasCode(finding, FindingCode::kAlphaGuessed) || HasCode(finding, FindingCode::kAlphaUsesDiffer);
}

void TakeCutoffAndDoubts(const Usage& part, Usage& whole) {
  whole.alpha_cutoff = part.alpha_cutoff;
  whole.has_other_cutoffs = part.has_other_cutoffs;
  std::erase_if(whole.findings, IsDoubtOfAlpha);
  std::ranges::copy_if(part.findings, std::back_inserter(whole.findings), IsDoubtOfAlpha);
}

std::optional<AlphaContent> AlphaOfReference(const SourceImage& reference) {
  const std::optional<AlphaContent> marked = AlphaByHeader(reference);
  if (marked == AlphaContent::kAbsent) return std::nullopt;
  return marked ? marked : AlphaByOwnMips(reference);
}

}  // namespace lintex
