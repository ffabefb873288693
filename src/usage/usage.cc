#include "usage/usage.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "base/words.h"
#include "findings/codes.h"
#include "usage/roughness_map.h"
#include "usage/slots.h"
#include "usage/stored_format.h"

namespace lintex {
namespace {

// The answer that a guess would most likely have to give way to.
Role RunnerUp(const Verdict& verdict) {
  if (!verdict.odds) return verdict.role == Role::kColor ? Role::kData : Role::kColor;
  RoleOdds odds = *verdict.odds;
  if (static_cast<size_t>(verdict.role) < odds.size()) odds[static_cast<size_t>(verdict.role)] = -1;
  return static_cast<Role>(std::ranges::max_element(odds) - odds.begin());
}

std::string_view WhatItHolds(Role role) {
  if (role == Role::kNormal) return "for a normal map";
  return role == Role::kData ? "for values such as roughness or a mask" : "for a picture";
}

// It offers both answers, so that the reader decides and does not just lock the guess in.
std::string OfferRule(const std::string& match, Role guess, Role other) {
  return fmt::format(
      "add to lintex.toml a [[rule]] with match = {} and role = \"{}\" {}, or role = \"{}\" {}", match,
      Name(guess), WhatItHolds(guess), Name(other), WhatItHolds(other));
}

// Whether one rule for the suffix could settle this file and its like.
bool SharesSuffix(const Evidence& context) {
  const SuffixUse use = context.siblings.suffix_use;
  const NameHint& name = context.name;
  if (use == SuffixUse::kBesideColor) return true;
  // Where a material uses the file, its siblings are not read. The slot shows the word to be a suffix.
  return name.term.NamesRole() && name.is_suffix && !name.suffix.empty() &&
         (use != SuffixUse::kUnclear || !context.uses.empty());
}

Finding GuessWarning(const Verdict& verdict, const Evidence& context) {
  const Role role = verdict.role;
  Finding warning = MakeWarning(
      FindingCode::kRoleGuessed, fmt::format("taken as {}, which is a guess: {}", Name(role), verdict.reason),
      "pass --role, or " + OfferRule(MatchForName(context.file_name), role, RunnerUp(verdict)));
  if (SharesSuffix(context)) {
    const std::string suffix = ValidUtf8(FoldCase(context.name.suffix));
    warning.cause = fmt::format("files ending in {} were taken as {}", suffix, Name(role));
    warning.group_fix =
        OfferRule(MatchForSuffix(suffix), role, role == Role::kColor ? Role::kData : Role::kColor);
  } else {
    warning.cause = fmt::format("files were taken as {}, each by a guess", Name(role));
    warning.group_fix = "run `lintex init` on the tree, and settle the files that it lists in lintex.toml";
  }
  return warning;
}

// LabPBR keeps occlusion in the blue of a normal map, and heights in its alpha.
std::optional<NormalLayout> GivenLayout(const Evidence& context) {
  const bool is_lab_pbr = context.naming == Naming::kLabPbr && context.name.word == "n";
  return is_lab_pbr && !context.normal_layout ? NormalLayout::kPacked : context.normal_layout;
}

RoleOdds Certainly(Role role) {
  RoleOdds odds{};
  if (role != Role::kUi) odds[static_cast<size_t>(role)] = 1;
  return odds;
}

// What the user says of alpha outranks what materials say, and that outranks the name.
Judged<AlphaContent> SettleAlpha(const Evidence& context, const SourceImage& source, const Usage& usage) {
  using enum AlphaContent;
  if (!source.pixels.layout().has_alpha()) return {kAbsent};
  if (const std::optional<AlphaMode> given = context.input_alpha) {
    const AlphaContent content = given == AlphaMode::kNone                                ? kAbsent
                                 : given == AlphaMode::kChannel || !IsPicture(usage.role) ? kData
                                                                                          : kOpacity;
    return {content, Confidence::kHigh, fmt::format("--input-alpha {}", Name(*given))};
  }
  if (!usage.alpha_holds.reason.empty()) return usage.alpha_holds;
  return {!IsPicture(usage.role) || usage.alpha == AlphaMode::kChannel ? kData : kOpacity};
}

}  // namespace

ChannelContents ContentsOf(const Usage& usage) {
  const Content rgb = IsPicture(usage.role) ? Content::kColor : Content::kData;
  const AlphaContent alpha = usage.alpha_holds.value;
  ChannelContents contents = {rgb, rgb, rgb,
                              alpha == AlphaContent::kOpacity ? Content::kOpacity
                              : alpha == AlphaContent::kData  ? Content::kData
                                                              : Content::kNothing};
  const auto at = [&](Channel channel) -> Content& { return contents[static_cast<size_t>(channel)]; };
  if (const std::optional<RoughnessUse>& use = usage.roughness.use; use && use->channel)
    at(*use->channel) = use->is_smoothness ? Content::kSmoothness : Content::kRoughness;
  if (usage.role != Role::kNormal) return contents;
  const VectorChannels vector = ChannelsOf(usage.normal.layout);
  if (usage.normal.layout == NormalLayout::kTwoChannel) at(Channel::kBlue) = Content::kNothing;
  at(vector.x) = Content::kNormalX;
  at(vector.y) = Content::kNormalY;
  if (vector.z) at(*vector.z) = Content::kNormalZ;
  if (vector.repeats_green) at(Channel::kRed) = at(Channel::kBlue) = at(Channel::kGreen);
  return contents;
}

bool Evidence::IsUnderGltf() const {
  return std::any_of(uses.begin(), uses.end(), [](const ImageUse& use) { return use.under_gltf; });
}

Evidence ContextOfName(std::string_view file_name, Naming naming) {
  return {.file_name = std::string(file_name), .name = ReadName(StemOf(file_name), naming), .naming = naming};
}

Usage SettleUsage(const Evidence& context, const SourceImage& source) {
  Usage decision;
  Verdict verdict;
  if (context.forced) {
    verdict = {context.forced->role, Confidence::kHigh, context.forced->reason};
  } else if (!context.uses.empty()) {
    verdict = WeighSlots(context.uses, context.name, source);
  } else {
    const Verdict apparent = Weigh(context, TakeSample(source));
    verdict = WeighStoredFormat(apparent, context.name, source);
    if (verdict.role != apparent.role) decision.overruled = apparent;
  }

  decision.role = verdict.role;
  decision.confidence = verdict.confidence;
  decision.reason = verdict.reason;
  decision.odds = verdict.odds.value_or(Certainly(verdict.role));
  decision.findings = context.findings;
  if (verdict.confidence == Confidence::kLow) decision.findings.push_back(GuessWarning(verdict, context));
  decision.is_named_color = context.name.term.firm && context.name.term.meaning == Meaning::kColor;
  decision.is_assigned = context.forced || !context.uses.empty();
  decision.under_gltf = context.IsUnderGltf();
  if (decision.role == Role::kNormal)
    decision.normal = FindNormalEncoding(source, {GivenLayout(context), context.normal_range});
  decision.roughness = FindRoughness(context);
  if (decision.role == Role::kColor && context.name.alpha_is_data) decision.alpha = AlphaMode::kChannel;
  ApplySlotSettings(context.uses, decision);
  decision.alpha_holds = SettleAlpha(context, source, decision);
  if (context.sampling) {
    decision.sampling = {*context.sampling, Confidence::kHigh,
                         fmt::format("--sampling {}", Name(*context.sampling))};
    decision.is_table = decision.is_table && context.sampling == Sampling::kExact;
  }
  if (decision.role == Role::kColor)
    decision.color_space =
        AgreedColorSpace(context.uses.empty() ? context.hints : context.uses, decision.findings);
  if (!source.pixels.layout().has_alpha()) {
    decision.alpha.reset();
    decision.alpha_cutoff.reset();
  }
  return decision;
}

}  // namespace lintex
