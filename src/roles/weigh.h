// The role of an image that no flag, rule or material settles: name, pixels and siblings weighed together.
#pragma once

#include <string>

#include "lintex/report.h"
#include "roles/look.h"
#include "roles/name_hint.h"
#include "roles/siblings.h"

namespace lintex {

struct Verdict {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
};

struct Evidence {
  const NameHint& name;
  const Siblings& siblings;
  const PixelStats& stats;
  const Look& look;
};

Verdict Weigh(const Evidence& evidence);

// The verdicts for a slot or a word that leaves two roles open. `cause` starts the reason.
Verdict WeighBump(const Look& look, const std::string& cause);
Verdict WeighByChroma(const Look& look, const std::string& cause);

}  // namespace lintex
