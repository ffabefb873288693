#pragma once

#include "image/source_image.h"

namespace lintex {

// Moves the texels of a 2D picture as `source.orientation` says, updates its shape and sets the orientation
// to 1. Values are not changed, so the vectors of a normal map keep their directions.
void MakeUpright(SourceImage& source);

}  // namespace lintex
