// Where the texels of a cube look.
#pragma once

#include "image/cube.h"

namespace lintex {

struct Ray {
  Direction direction;  // Of unit length.
  float density = 1;    // The texel's solid angle, over that of one in the middle of a face.
};

// `y` counts through the stacked faces.
inline FacePoint CenterOfTexel(int x, int y, int side) {
  const auto center = [side](int i) {
    return static_cast<float>(2 * i + 1 - side) / static_cast<float>(side);
  };
  return {y / side, center(x), center(y % side)};
}

inline Ray RayOfTexel(int x, int y, int side) {
  const auto [right, up, ahead] = DirectionOf(CenterOfTexel(x, y, side));
  const float scale = 1 / std::sqrt(right * right + up * up + ahead * ahead);
  return {{right * scale, up * scale, ahead * scale}, scale * scale * scale};
}

inline float Dot(const Direction& a, const Direction& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

inline float Distance(const Direction& a, const Direction& b) {
  const Direction between = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  return std::sqrt(Dot(between, between));
}

}  // namespace lintex
