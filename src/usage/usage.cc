#include "usage/usage.h"

#include <algorithm>

#include "base/text.h"
#include "base/words.h"
#include "findings/codes.h"
#include "image/grading_table.h"
#include "usage/alpha_usage.h"
#include "usage/guesses.h"
#include "usage/roughness_map.h"
#include "usage/sampling.h"
#include "usage/slots.h"
#include "usage/stored_format.h"

namespace lintex {
namespace {

// LabPBR keeps occlusion in the blue of a normal map, and heights in its alpha.
std::optional<NormalLayout> GivenLayout(const Evidence& evidence) {
  const bool is_lab_pbr = evidence.naming == Naming::kLabPbr && evidence.name.word == "n";
  return is_lab_pbr && !evidence.normal_layout ? NormalLayout::kPacked : evidence.normal_layout;
}

RoleOdds Certainly(Role role) {
  RoleOdds odds{};
  if (role != Role::kUi) odds[static_cast<size_t>(role)] = 1;
  return odds;
}

// Floats are linear whatever they hold, so an importer's setting "no sRGB" says nothing of them.
Evidence WithoutCurveSettings(Evidence evidence) {
  std::erase_if(evidence.hints,
                [](const ImageUse& use) { return use.is_sidecar && use.kind == SlotKind::kNotColor; });
  return evidence;
}

// A role that is given, perhaps by a rule for a whole tree, must not put a curve on the entries.
Verdict RoleOfTable(const Evidence& evidence, const SourceImage& source, std::vector<Finding>& findings) {
  Verdict own = IsRampTexture(source)
                    ? Verdict{Role::kUi, Confidence::kHigh, "it is a display ramp"}
                    : Verdict{Role::kData, Confidence::kHigh, "it is a color grading table"};
  if (evidence.forced && evidence.forced->role != own.role) {
    findings.push_back(
        MakeNote(FindingCode::kOptionUnused,
                 fmt::format("the role {} ({}) is unused: {}, which keeps its values",
                             Name(evidence.forced->role), evidence.forced->reason, own.reason)));
  }
  return own;
}

void SettleRole(const Evidence& evidence, const SourceImage& source, Usage& usage) {
  Verdict verdict;
  if (source.is_color_table) {
    verdict = RoleOfTable(evidence, source, usage.findings);
  } else if (evidence.forced) {
    verdict = {evidence.forced->role, Confidence::kHigh, evidence.forced->reason};
  } else if (!evidence.uses.empty()) {
    verdict = WeighSlots(evidence.uses, evidence.name, source);
  } else if (IsNamedAsLighting(source, evidence.file_name) && !source.cooked_role &&
             (source.StoresFloats() || source.color.chromaticities)) {
    verdict = {Role::kColor, Confidence::kHigh, "it is a cube that is named as an environment map"};
  } else {
    const Verdict apparent =
        Weigh(source.StoresFloats() ? WithoutCurveSettings(evidence) : evidence, TakeSample(source));
    verdict = WeighStoredFormat(apparent, evidence.name, source);
    if (verdict.role != apparent.role) usage.overruled = apparent;
  }
  if (verdict.confidence == Confidence::kLow && evidence.default_role) {
    verdict = {*evidence.default_role, Confidence::kHigh,
               fmt::format("--default-role settles a guess: {}", verdict.reason)};
    usage.overruled.reset();
  }
  usage.role = verdict.role;
  usage.confidence = verdict.confidence;
  usage.reason = verdict.reason;
  usage.odds = verdict.odds.value_or(Certainly(verdict.role));
  if (verdict.confidence == Confidence::kLow) usage.findings.push_back(WarnOfGuessedRole(verdict, evidence));
  usage.is_named_color = evidence.name.term.firm && evidence.name.term.meaning == Meaning::kColor;
  usage.is_assigned = evidence.forced || !evidence.uses.empty();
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

Usage SettleUsage(const Evidence& evidence, const SourceImage& source) {
  Usage usage = {.findings = evidence.findings, .under_gltf = evidence.IsUnderGltf()};
  SettleRole(evidence, source, usage);
  if (usage.role == Role::kNormal)
    usage.normal = FindNormalEncoding(source, {GivenLayout(evidence), evidence.normal_range});
  usage.roughness = FindRoughness(evidence, source);
  usage.is_occlusion_or_height = NamesOcclusionOrHeight(evidence.name.word);
  ApplySlotSettings(evidence, usage);
  if (!usage.read && NamesPackedMap(evidence.name)) usage.reads_beyond_red = true;
  SettleAlpha(evidence, source, usage);
  SettleSampling(evidence, source, usage);
  if (usage.role == Role::kColor) {
    const std::span<const ImageUse> uses = evidence.UsesOrHints();
    usage.color_space = AgreedColorSpace(uses, usage.findings);
    usage.unknown_color_space = AgreedUnknownColorSpace(uses);
  }
  if (!source.pixels.layout().has_alpha()) usage.alpha_cutoff.reset();
  return usage;
}

}  // namespace lintex
