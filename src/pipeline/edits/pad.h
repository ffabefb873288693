// --pad, for a source that is not resampled.
#pragma once

#include "image/source_image.h"

namespace lintex {

// Extends each picture to the width and height of `whole`, by repeating its last column and its last row.
void Pad(SourceImage& source, const Shape& whole);

}  // namespace lintex
