// Moving the bumps that a mip averages away into its roughness, so that distant surfaces do not sparkle.
#pragma once

#include <vector>

#include "pipeline/recipe/recipe.h"

namespace lintex {

// How far the normals under each texel of a chain spread.
class NormalSpread {
 public:
  // Measures `normals` for each level of the texture that `roughness` makes. The two need not be of one size,
  // but throws unless they have the same pictures.
  NormalSpread(const SourceImage& normals, NormalEncoding encoding, const Recipe& roughness, Simd simd);

  // Widens row `y` of a level's perceptual roughness: GGX's alpha is its square. Smoothness is narrowed.
  void Widen(int level, int y, float* values) const;

 private:
  struct Step {
    Shape shape;
    std::vector<float> added;  // To the square of GGX's alpha.
  };

  Shape target_;
  bool is_smoothness_;
  std::vector<Step> steps_;
};

}  // namespace lintex
