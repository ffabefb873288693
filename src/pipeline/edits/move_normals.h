// From one layout of a normal map's channels to another.
#pragma once

#include "image/source_image.h"

namespace lintex {

struct NormalMove {
  NormalLayout from = NormalLayout::kTangent;
  NormalLayout to = NormalLayout::kTangent;    // It must have no Z that `from` lacks.
  NormalRange range = NormalRange::kUnsigned;  // Of the source. A result that uses alpha is unsigned.
  Rgba spare{};                                // For the channels that then hold no part of the vector.
};

// Works on each level. The result has alpha only if its layout uses it.
void MoveNormals(SourceImage& source, const NormalMove& move, Simd simd);

}  // namespace lintex
