#include "roles/roles.h"

#include <algorithm>

#include "base/text.h"
#include "base/words.h"
#include "findings/codes.h"
#include "roles/roughness_map.h"
#include "roles/slots.h"
#include "roles/stored_format.h"

namespace lintex {
namespace {

// A TOML string that holds a glob for this name and no other, in any folder.
std::string MatchFor(std::string_view name) {
  std::string text = "\"**/";
  for (const char c : ValidUtf8(name)) {
    if (c == '"') {
      text += "\\\"";
    } else if (c == '\\' || (c >= 0 && c < ' ') || c == '\x7F') {
      text += '?';
    } else if (c == '*' || c == '?' || c == '[' || c == '{') {
      text += {'[', c, ']'};
    } else {
      text += c;
    }
  }
  return text + '"';
}

Finding GuessWarning(const Verdict& verdict, std::string_view name) {
  const std::string_view role = Name(verdict.role);
  return MakeWarning(
      FindingCode::kRoleGuessed, fmt::format("taken as {}, which is a guess: {}", role, verdict.reason),
      fmt::format("pass --role, or add to lintex.toml a [[rule]] with match = {} and role = \"{}\"",
                  MatchFor(name), role));
}

}  // namespace

bool RoleContext::IsUnderGltf() const {
  return std::any_of(uses.begin(), uses.end(), [](const ImageUse& use) { return use.under_gltf; });
}

RoleContext ContextOfName(std::string_view file_name, Naming naming) {
  return {std::string(file_name), ReadName(StemOf(file_name), naming)};
}

RoleDecision SettleRole(const RoleContext& context, const SourceImage& source) {
  RoleDecision decision;
  Verdict verdict;
  if (context.forced) {
    verdict = {context.forced->role, Confidence::kHigh, context.forced->reason};
  } else if (!context.uses.empty()) {
    verdict = WeighSlots(context.uses, LookOf(SamplePixels(source)));
  } else {
    const PixelStats stats = SamplePixels(source);
    const Verdict apparent = Weigh({context.name, context.siblings, stats, LookOf(stats)});
    verdict = WeighStoredFormat(apparent, context.name, source);
    if (verdict.role != apparent.role) decision.overruled = apparent;
  }

  decision.role = verdict.role;
  decision.confidence = verdict.confidence;
  decision.reason = verdict.reason;
  decision.findings = context.findings;
  if (verdict.confidence == Confidence::kLow)
    decision.findings.push_back(GuessWarning(verdict, context.file_name));
  decision.is_named_color = context.name.term.firm && context.name.term.meaning == Meaning::kColor;
  decision.is_assigned = context.forced || !context.uses.empty();
  decision.under_gltf = context.IsUnderGltf();
  if (decision.role == Role::kNormal)
    decision.normal = FindNormalEncoding(source, {context.normal_layout, context.normal_range});
  decision.roughness = FindRoughness(context);
  if (decision.role == Role::kColor && context.name.alpha_is_data) decision.alpha = AlphaMode::kChannel;
  ApplySlotSettings(context.uses, decision);
  if (!source.pixels.layout().has_alpha()) {
    decision.alpha.reset();
    decision.alpha_cutoff.reset();
  }
  return decision;
}

}  // namespace lintex
