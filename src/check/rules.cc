#include "check/subject.h"
#include "findings/codes.h"
#include "usage/pixel_evidence.h"

namespace lintex {
namespace {

bool IsByRule(const ForcedRole& forced) { return forced.reason.starts_with("rule "); }

// Whether the pixels would give this role by themselves. Gray is what most data looks like.
bool PixelsBearOut(Role role, const SourceImage& source) {
  const TexelSample sample = TakeSample(source);
  const PixelEvidence pixels(sample);
  if (role == Role::kNormal) return pixels.IsPlainlyNormal();
  return pixels.IsGray() ? role == Role::kData && !pixels.IsSprite() : pixels.Apparent() == role;
}

}  // namespace

void CheckRuledRole(const Subject& subject, const Evidence& evidence, std::vector<Finding>& findings) {
  if (!evidence.forced || !IsByRule(*evidence.forced) || !evidence.name.term.firm) return;
  Evidence unruled = evidence;
  unruled.forced.reset();
  unruled.uses.clear();
  const Usage own = SettleUsage(unruled, subject.source);
  const Role ruled = subject.role.role;
  const bool agrees = own.role == ruled || (IsPicture(own.role) && IsPicture(ruled));
  if (agrees || own.confidence == Confidence::kLow || !PixelsBearOut(own.role, subject.source)) return;
  Finding warning = MakeWarning(
      FindingCode::kRuleContradicted,
      fmt::format("the {} makes it {}, but its name and its pixels both say {}", evidence.forced->reason,
                  Name(ruled), Name(own.role)),
      "narrow the rule's match, or change its key from role to default-role, which settles only guesses");
  warning.cause = fmt::format("files are made {} by the {}, against their names and their pixels",
                              Name(ruled), evidence.forced->reason);
  findings.push_back(std::move(warning));
}

}  // namespace lintex
