// The role of an image that no flag, rule or material settles: its clues and its pixels, weighed together.
#pragma once

#include <optional>
#include <string>

#include "lintex/report.h"
#include "roles/context.h"
#include "roles/look.h"
#include "roles/scores.h"

namespace lintex {

struct Verdict {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  std::optional<RoleOdds> odds;  // Set if the role was weighed, and not just read off.
};

Verdict Weigh(const RoleContext& context, const TexelSample& sample);

// The verdicts for a material's slot that leaves two roles open. `slot` starts the reason.
Verdict WeighBump(const TexelSample& sample, const std::string& slot);
Verdict WeighByChroma(const TexelSample& sample, const std::string& slot);

}  // namespace lintex
