#include "kernels/sphere.h"

#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sphere.cc"
#include <hwy/foreach_target.h>

#include "kernels/floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {
namespace {

void Depths(const float* cosines, float radius, float height, float* out, size_t count) {
  const F squared = Splat(radius * radius);
  for (size_t x = 0; x < count; x += kLanes) {
    const F up = Get(cosines + x) * Splat(height);
    const F length = hn::Sqrt(squared + up * up);
    // 1 - up / length would cancel near the pole.
    Put(squared / (length * (length + up)), out + x);
  }
}

// A row that only other lanes reach adds exactly 0, so the number of lanes changes nothing.
void SumBetween(const PlanarRows& rows, std::span<const float> edges, const float* from, const float* to,
                const Planes& out, float* areas, size_t count) {
  const size_t height = edges.size() - 1;
  size_t first = 0;
  for (size_t x = 0; x < count; x += kLanes) {
    const F top = Get(from + x), bottom = Get(to + x);
    while (first + 1 < height && hn::AllTrue(DF(), hn::Le(Splat(edges[first + 1]), top))) ++first;
    while (first > 0 && !hn::AllTrue(DF(), hn::Le(Splat(edges[first]), top))) --first;
    F red = Splat(0), green = red, blue = red, alpha = red, area = red;
    for (size_t y = first; y < height && !hn::AllTrue(DF(), hn::Le(bottom, Splat(edges[y]))); ++y) {
      const F weight =
          hn::Max(hn::Min(bottom, Splat(edges[y + 1])) - hn::Max(top, Splat(edges[y])), Splat(0));
      const float* texels = rows.At(static_cast<ptrdiff_t>(y), 0) + x;
      red = red + weight * Get(texels);
      green = green + weight * Get(texels + rows.pitch);
      blue = blue + weight * Get(texels + 2 * rows.pitch);
      alpha = alpha + (rows.planes == 4 ? weight * Get(texels + 3 * rows.pitch) : weight);
      area = area + weight;
    }
    Put(red, out[0] + x);
    Put(green, out[1] + x);
    Put(blue, out[2] + x);
    Put(alpha, out[3] + x);
    Put(area, areas + x);
  }
}

void AddLight(const float* radiance, const ConstPlanes& rays, const Planes& sums, size_t count) {
  const ConstPlanes in = rays;
  const Planes out = sums;
  for (size_t x = 0; x < count; x += kLanes) {
    const F energy = Get(radiance + x) * Get(in[3] + x);
    for (size_t axis = 0; axis < 3; ++axis)
      Put(Get(out[axis] + x) + energy * Get(in[axis] + x), out[axis] + x);
    Put(Get(out[3] + x) + energy, out[3] + x);
  }
}

HWY_INLINE F LitBy(const PointLight& light, F x, F y, F z, F sharpness) {
  const float* direction = light.direction.data();
  const F cosine = Limit(x * Splat(direction[0]) + y * Splat(direction[1]) + z * Splat(direction[2]), 0, 1);
  const F falloff = Splat(1) + sharpness * (Splat(1) - cosine);
  return Splat(light.energy) * cosine / (falloff * falloff);
}

void SumLobe(std::span<const PointLights> lights, float sharpness, const ConstPlanes& normals,
             const Planes& out, size_t count) {
  for (size_t i = 0; i < count; i += kLanes) {
    const F x = Get(normals[0] + i), y = Get(normals[1] + i), z = Get(normals[2] + i), k = Splat(sharpness);
    F red = Splat(0), green = red, blue = red, white = red;
    for (const PointLights& light : lights) {
      red = red + LitBy(light[0], x, y, z, k);
      green = green + LitBy(light[1], x, y, z, k);
      blue = blue + LitBy(light[2], x, y, z, k);
      white = white + LitBy(light[kWhiteLight], x, y, z, k);
    }
    Put(red / white, out[0] + i);
    Put(green / white, out[1] + i);
    Put(blue / white, out[2] + i);
  }
}

SphereKernels SphereTable() { return {Depths, SumBetween, AddLight, SumLobe}; }

}  // namespace
}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::kernels {

SphereKernels SphereKernelsFor(Simd simd) { return LINTEX_DISPATCH(simd, SphereTable)(); }

}  // namespace lintex::kernels
#endif
