// --swizzle, --invert, --flip-x and --flip-y. They work on stored values, before the role is settled.
#pragma once

#include "image/source_image.h"
#include "lintex/options.h"

namespace lintex {

// Edits the pixels of every level, and what the source says of them: which alpha is left, and whether it is
// color.
void SwizzleAndFlip(SourceImage& source, const TextureOptions& options, Simd simd);

}  // namespace lintex
