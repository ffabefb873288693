// A whole cube in one picture: a cross, a strip or a panorama.
#pragma once

#include "image/source_image.h"

namespace lintex {

enum class CubeLayout { kPanorama, kHorizontalCross, kVerticalCross, kHorizontalStrip, kVerticalStrip };

// By the picture's proportions, if they are one of 2:1, 4:3, 3:4, 6:1 and 1:6.
std::optional<CubeLayout> FindCubeLayout(const Shape& shape);
// Throws if they are not.
CubeLayout CubeLayoutOf(const Shape& shape);

// Moves the six faces of a cross or a strip into a stack.
void CutIntoFaces(SourceImage& source, CubeLayout layout);

}  // namespace lintex
