// The role of an image that no flag, rule or material settles: its clues and its pixels, weighed together.
#pragma once

#include <string>

#include "usage/evidence.h"
#include "usage/texel_sample.h"
#include "usage/verdict.h"

namespace lintex {

Verdict Weigh(const Evidence& context, const TexelSample& sample);

// The verdicts for a material's slot that leaves two roles open. `slot` starts the reason.
Verdict WeighBump(const TexelSample& sample, const NameHint& name, const std::string& slot);
Verdict WeighByChroma(const TexelSample& sample, const std::string& slot);

}  // namespace lintex
