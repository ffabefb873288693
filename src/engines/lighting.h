// How an engine reads an environment map. The defaults are those of glTF's sample viewer.
#pragma once

namespace lintex {

// The level at which perceptual roughness r is looked up, where `last` is the roughest level.
enum class RoughnessMapping {
  kEven,         // last * r
  kQuadratic,    // last * r * (2 - r)
  kLogarithmic,  // 0.8 * log2(side * r * r)
};

enum class HarmonicsForm {
  kRadiance,  // Of the real, orthonormal basis.
  // Factors of plain polynomials whose sum is irradiance over pi: 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy.
  kPolynomial,
  kPolynomialXyz,  // The same in the order 1, x, y, z, xz, yz, xy, 3zz - 1, xx - yy.
};

struct Lighting {
  RoughnessMapping mapping = RoughnessMapping::kEven;
  int roughest_level = 0;  // If not 0, it takes this one for the last, however many there are.
  HarmonicsForm harmonics = HarmonicsForm::kRadiance;
  bool centers_on_minus_x = false;  // It turns a panorama by a quarter, so that its center is that face.
  bool mirrors_faces = false;       // Its own tool mirrors every sky in X.
  bool negates_x = false;           // When it looks up a cube, but not when it evaluates the harmonics.
};

}  // namespace lintex
