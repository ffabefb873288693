// Directions and the faces of a cube, as Vulkan, OpenGL and Direct3D all define them (Vulkan 1.3, "Cube Map
// Face Selection"). Faces are numbered +X -X +Y -Y +Z -Z; s runs right and t down, both from -1 to 1.
#pragma once

#include <array>
#include <cmath>

#include "image/shape.h"

namespace lintex {

using Direction = std::array<float, 3>;

struct FacePoint {
  int face = 0;
  float s = 0;
  float t = 0;
};

// Not of unit length. The point may lie beyond the face's edges, in its plane.
inline Direction DirectionOf(const FacePoint& point) {
  const auto [face, s, t] = point;
  const std::array<Direction, 6> directions = {
      {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}};
  return directions[face];
}

inline FacePoint FacePointOf(const Direction& direction) {
  const auto [x, y, z] = direction;
  const float ax = std::abs(x), ay = std::abs(y), az = std::abs(z);
  if (ax >= ay && ax >= az) return {x > 0 ? 0 : 1, (x > 0 ? -z : z) / ax, -y / ax};
  if (ay >= az) return {y > 0 ? 2 : 3, x / ay, (y > 0 ? z : -z) / ay};
  return {z > 0 ? 4 : 5, (z > 0 ? x : -x) / az, -y / az};
}

// The cube that a panorama becomes. Its faces keep the panorama's detail along the horizon.
inline Shape CubeShapeOfPanorama(const Shape& panorama) {
  const int side = (panorama.width + 3) / 4;
  return {.width = side, .height = side, .faces = 6};
}

}  // namespace lintex
