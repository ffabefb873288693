#pragma once

#include "image/source_image.h"

namespace lintex {

// For a normal map of two channels, whose blue is empty.
void FillBlueWithZ(SourceImage& source, NormalRange range, Simd simd);

}  // namespace lintex
