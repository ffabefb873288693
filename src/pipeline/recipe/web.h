// What --preset web and the formats of Basis Universal imply beyond a format.
#pragma once

#include "pipeline/recipe/storage.h"

namespace lintex {

// Whether the preset rounds each side up to a multiple of 4, as KHR_texture_basisu demands. Any option that
// settles the size wins over that.
bool RoundsForWeb(const TextureOptions& options);

// With any supercompression. Throws for a curve that no transcoder of Basis Universal takes.
FileStyle ResolveFileStyle(const TextureOptions& options, const Storage& storage);

}  // namespace lintex
