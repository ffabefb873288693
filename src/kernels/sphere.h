// Kernels for light that comes from all directions. Planes are padded as rows.h says.
//
// The depth of a direction is 1 - cos(its angle from a pole). The area between two circles of latitude is in
// proportion to the difference of their depths.
#pragma once

#include "kernels/rows.h"

namespace lintex::kernels {

// An image whose rows each have up to four planes.
struct PlanarRows {
  const float* first = nullptr;
  ptrdiff_t stride = 0;  // From a row to the next.
  size_t pitch = 0;      // From a plane to the next.
  int planes = 0;

  const float* At(ptrdiff_t y, int plane) const { return first + y * stride + plane * pitch; }
};

// The light of a part of the sphere, as if it all came from one direction.
struct PointLight {
  std::array<float, 3> direction{};  // The mean of unit vectors, so the wider the part, the shorter.
  float energy = 0;                  // Radiance times solid angle.
};

// Red, green and blue, and then the light of a sky that is 1 everywhere.
using PointLights = std::array<PointLight, 4>;
inline constexpr size_t kWhiteLight = 3;

struct SphereKernels {
  // The depth of the point that lies `height` above the center, and radius / cosines[x] from the poles' axis.
  void (*depths)(const float* cosines, float radius, float height, float* out, size_t count);
  // Sums column x of a panorama between the depths from[x] and to[x], each texel by the depth that it has
  // within them. Row y lies between edges[y] and edges[y + 1]. `areas` gets the sums of those weights.
  // Where the rows have three planes, alpha is 1.
  void (*sum_between)(const PlanarRows& rows, std::span<const float> edges, const float* from,
                      const float* to, const Planes& out, float* areas, size_t count);
  // `rays` has X, Y, Z and the solid angle. Adds the energy times X, Y, Z and 1 to `sums`.
  void (*add_light)(const float* radiance, const ConstPlanes& rays, const Planes& sums, size_t count);
  // Sums the lights in order, each by c / (1 + sharpness * (1 - c))^2, where c is its cosine with a normal
  // and positive. Gives red, green and blue over white.
  void (*sum_lobe)(std::span<const PointLights> lights, float sharpness, const ConstPlanes& normals,
                   const Planes& out, size_t count);
};

SphereKernels SphereKernelsFor(Simd simd);

}  // namespace lintex::kernels
