// What a source's alpha means, what the output's is to mean, and the way from one to the other.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

AlphaMode ResolveInputAlpha(const SourceImage& source, const Usage& usage, const TextureOptions& options,
                            std::vector<Finding>& findings);

// The output's alpha, if its format turns out to have one.
AlphaMode WantedAlpha(AlphaMode input, Role role, Container container, const TextureOptions& options);

AlphaHandling ResolveAlphaHandling(const SourceImage& source, const Usage& usage,
                                   const TextureOptions& options, const ColorReading& color, AlphaMode input,
                                   AlphaMode output, std::vector<Finding>& findings);

}  // namespace lintex
