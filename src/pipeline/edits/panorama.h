// From a panorama to the faces of a cube.
#pragma once

#include "image/image.h"

namespace lintex {

// Samples an equirectangular panorama of four floats a texel, in linear light, into a stack of faces. Its
// center is +Z, +X lies a quarter to the right of that, and its top is +Y: the order of a horizontal cross.
Image ProjectPanorama(const Image& panorama, int side, bool weigh_by_alpha);

}  // namespace lintex
