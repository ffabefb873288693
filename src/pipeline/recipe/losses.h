// Warnings about what a source holds and its output will not.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

// `wanted_alpha` is the alpha that the output would have in a format that holds one.
void WarnOfLosses(const SourceImage& source, const Usage& usage, AlphaMode wanted_alpha, const Recipe& recipe,
                  std::vector<Finding>& findings);

}  // namespace lintex
