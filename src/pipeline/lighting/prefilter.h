// The sky as a rough surface reflects it: GGX with N = V = R, weighted by N·L.
#pragma once

#include "pipeline/lighting/light_tree.h"

namespace lintex {

// GGX's alpha, the square of perceptual roughness, under which the lobe is the cosine. The result is then
// irradiance over pi.
inline constexpr double kDiffuseAlpha = 1;

// `alpha`, or more if a lobe that narrow could fall between the texels of faces of this side.
double AlphaThatFits(double alpha, int side);

// How fine a LightTree must be for a lobe.
double FinestCellFor(double alpha);

// A stack of faces of three floats a texel.
Image Prefilter(const LightTree& tree, double alpha, int side, Simd simd);

}  // namespace lintex
