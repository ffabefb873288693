// Choosing the format and the curve that a texture is stored with.
#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

// Throws UsageError, listing what the container can hold.
void CheckFormat(Container container, Format format);

// Sets the compression, and the format, channels and transfer of `recipe.output`, and warns of what they
// lose. `recipe.file`, `recipe.color` and `recipe.output.alpha` must be set.
void ChooseStorage(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                   Recipe& recipe, std::vector<Finding>& findings);

}  // namespace lintex
