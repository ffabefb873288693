// A whole cube in one picture: a cross, a strip or a panorama.
#pragma once

#include "image/source_image.h"

namespace lintex {

enum class CubeLayout { kPanorama, kHorizontalCross, kVerticalCross, kHorizontalStrip, kVerticalStrip };

// By the picture's proportions. Throws if they are none of 2:1, 4:3, 3:4, 6:1 and 1:6.
CubeLayout CubeLayoutOf(const Shape& shape);

// Moves the six faces of a cross or a strip into a stack.
void CutIntoFaces(SourceImage& source, CubeLayout layout);

// The cube that a panorama becomes. Its faces keep the panorama's detail along the horizon.
Shape CubeShapeOfPanorama(const Shape& panorama);

// Samples an equirectangular panorama of four floats a texel, in linear light, into a stack of faces. Its
// center is +Z, +X lies a quarter to the right of that, and its top is +Y: the order of a horizontal cross.
Image ProjectPanorama(const Image& panorama, int side, bool weigh_by_alpha);

}  // namespace lintex
