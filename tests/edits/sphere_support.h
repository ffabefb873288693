// The directions and the solid angles of the texels of cubes and panoramas.
#pragma once

#include <numbers>

#include "edits/edit_support.h"

namespace lintex::test {

using Triple = std::array<double, 3>;

// The direction of a texel's center, by the table "Cube map face and coordinate selection" of the Vulkan
// specification.
inline Triple SpecDirection(int face, int x, int y, int side) {
  const double s = (2 * x + 1.0) / side - 1, t = (2 * y + 1.0) / side - 1, length = std::hypot(s, t, 1.0);
  const std::array<Triple, 6> all = {
      {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}};
  return {all[face][0] / length, all[face][1] / length, all[face][2] / length};
}

inline Triple PanoramaDirection(int x, int y, int width) {
  const double longitude = ((x + 0.5) / width - 0.5) * 2 * std::numbers::pi;
  const double down = (y + 0.5) / width * 2 * std::numbers::pi;
  return {std::sin(longitude) * std::sin(down), std::cos(down), std::cos(longitude) * std::sin(down)};
}

// Of one texel of a panorama.
inline double SolidAngleOfRow(int y, int width) {
  const double step = 2 * std::numbers::pi / width;
  return (std::cos(y * step) - std::cos((y + 1) * step)) * step;
}

// The integral of red, green and blue over the sphere.
inline Triple EnergyOfCube(const Image& faces) {
  const int side = faces.width();
  const auto to_corner = [side](int x, int y) {
    const double s = 2.0 * x / side - 1, t = 2.0 * y / side - 1;
    return std::atan2(s * t, std::hypot(s, t, 1.0));
  };
  Triple energy{};
  for (int i = 0; i < 6 * side * side; ++i) {
    const int x = i % side, y = i / side % side;
    const double angle =
        to_corner(x + 1, y + 1) - to_corner(x, y + 1) - to_corner(x + 1, y) + to_corner(x, y);
    const Rgba texel = faces.At(x, i / side);
    for (size_t c = 0; c < 3; ++c) energy[c] += angle * texel[c];
  }
  return energy;
}

}  // namespace lintex::test
