// The second half of the split sum, after Karis, "Real Shading in Unreal Engine 4" (2013).
#pragma once

#include "image/image.h"

namespace lintex {

// For GGX with height-correlated Smith shadowing and Schlick's Fresnel term, as glTF has them. It has three
// floats a texel: the scale of F0, the bias, and 0. They hold at the texels' centers.
Image SplitSumTable(int width, int height);

}  // namespace lintex
