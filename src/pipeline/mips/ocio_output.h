#pragma once

#include "pipeline/mips/condition.h"

namespace lintex {

// Condition, for a recipe whose output is in a space of an OpenColorIO config. The levels are made in linear
// floats, and each is then converted and rounded.
Texture ConditionThroughOcio(const SourceImage& source, const Conditioning& how,
                             std::vector<Finding>& findings);

}  // namespace lintex
