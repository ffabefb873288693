// The sizes and the levels of an environment map, from its options and its engine.
#pragma once

#include <vector>

#include "engines/lighting.h"
#include "image/shape.h"
#include "lintex/options.h"

namespace lintex {

inline constexpr Size kEnvironmentSize = {256, 256};

struct EnvironmentLayout {
  Lighting lighting;
  int side = 0;
  std::vector<double> alphas;  // GGX's, for each level after the first, which is a mirror.
  int diffuse_side = 0;
};

// Both throw if the options allow no size.
EnvironmentLayout LayOutEnvironment(const TextureOptions& options);
Shape ShapeOfBrdfTable(const TextureOptions& options);

}  // namespace lintex
