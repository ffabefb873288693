// Whether a data map holds roughness or smoothness, and in which channel.
#pragma once

#include <optional>

#include "usage/usage.h"

namespace lintex {

RoughnessEvidence FindRoughness(const Evidence& context);

}  // namespace lintex
