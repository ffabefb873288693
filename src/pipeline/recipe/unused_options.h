#pragma once

#include "pipeline/recipe/recipe.h"

namespace lintex {

// Adds a note for each option that asks for a change which the recipe does not make. Most are only notes,
// because one command serves a folder of all roles.
void NoteUnusedOptions(const SourceImage& source, const TextureOptions& options, const Recipe& recipe,
                       std::vector<Finding>& findings);

}  // namespace lintex
