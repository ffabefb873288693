#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace lintex {

enum class Dimensions { k1d, k2d, k3d };

// The extent of one level of a texture. Its 2D pictures are ordered by layer, then face, then slice.
struct Shape {
  int width = 1;
  int height = 1;
  int depth = 1;  // Slices of a volume.
  int faces = 1;  // 6 for a cube: +X -X +Y -Y +Z -Z.
  int layers = 1;
  bool is_array = false;  // An array may have one layer.
  Dimensions dimensions = Dimensions::k2d;

  int pictures() const { return layers * faces * depth; }
  uint64_t texels() const {
    return static_cast<uint64_t>(width) * static_cast<uint64_t>(height) * pictures();
  }
  int FullChainLevels() const {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max({width, height, depth}))));
  }

  Shape AtLevel(int level) const {
    Shape shape = *this;
    for (int* side : {&shape.width, &shape.height, &shape.depth}) *side = std::max(1, *side >> level);
    return shape;
  }

  friend bool operator==(const Shape&, const Shape&) = default;
};

}  // namespace lintex
