// The recipe's changes to a whole source, which come before any row is filtered.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

// Leaves in `recipe` only what is still to be done.
void ApplyEdits(SourceImage& source, Recipe& recipe, Simd simd, const Helper* helper,
                std::vector<Finding>& findings);

}  // namespace lintex
