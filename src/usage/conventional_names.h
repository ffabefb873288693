// Roles that are read off a name, or off pixels that can be nothing else. They are not weighed, so that no
// new fit can turn one of them into a guess.
#pragma once

#include <optional>

#include "usage/name_hint.h"
#include "usage/pixel_evidence.h"
#include "usage/siblings.h"
#include "usage/verdict.h"

namespace lintex {

// Empty if the evidence has to be weighed.
std::optional<Verdict> ReadConventionalName(const NameHint& name, const Siblings& siblings,
                                            const PixelEvidence& pixels);

}  // namespace lintex
