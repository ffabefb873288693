// Kernels over one row of texels. Between unpacking and packing, a row is a plane of floats for each channel.
//
// Planes must have room for `count` rounded up to kPlanePadding, and kernels may read and write all of that.
// Stored texels need no padding and no alignment. An output plane may be an input plane, unless noted.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "image/image.h"

namespace lintex::kernels {

inline constexpr size_t kPlanePadding = 16;

// The weight of a texel whose alpha is 0. It is far too small to show beside any visible texel, yet where
// none is visible it makes the weighted average the plain one.
inline constexpr float kLeastWeight = 0x1p-64F;

using Planes = std::array<float*, 4>;
using ConstPlanes = std::array<const float*, 4>;

struct Extent {
  float low = 0;
  float high = 0;
  bool has_nan = false;
};

// Between stored texels and planes.
struct PackingKernels {
  // Writes channel c to out[c]; alpha's may be null. `curve`, if not null, has a value for each code of an
  // integer type, and applies to all channels but alpha.
  void (*unpack)(const uint8_t* texels, PixelLayout layout, const float* curve, const Planes& out,
                 size_t count);
  // Rounds to nearest, and clamps to what the format holds. `channels` is 1 to 4, and 4 if it is packed.
  void (*pack)(const ConstPlanes& in, Format format, int channels, uint8_t* texels, size_t count);
  // To RGBA of the same integer type.
  void (*expand)(const uint8_t* texels, PixelLayout layout, uint8_t* rgba, size_t count);
};

// Value by value. The curves mirror negative values, and are within 2e-6 of the result, relatively.
struct ValueKernels {
  void (*decode_srgb)(const float* in, float* out, size_t count);
  void (*encode_srgb)(const float* in, float* out, size_t count);
  void (*power)(const float* in, float exponent, float* out, size_t count);
  // NaN becomes 0.
  void (*clamp)(const float* in, float low, float high, float* out, size_t count);
  // Of the values and 0.
  Extent (*extent)(const float* in, size_t count);
  void (*scale_and_add)(const float* in, float scale, float offset, float* out, size_t count);
  void (*multiply)(const float* in, const float* by, float* out, size_t count);
  // Leaves a value alone where `by` is not positive.
  void (*divide)(const float* in, const float* by, float* out, size_t count);
  // Applies a matrix, given by rows, to the first three planes.
  void (*transform)(const std::array<float, 9>& matrix, const Planes& planes, size_t count);
};

struct FilterKernels {
  // Planes 0 to colors - 1 are multiplied by the next, the alpha, which is first raised to kLeastWeight.
  void (*weigh)(const Planes& planes, int colors, size_t count);
  // The reverse. Alpha is clamped to 0..1.
  void (*unweigh)(const ConstPlanes& in, int colors, const Planes& out, size_t count);
  // Makes the vectors in the first three planes unit length; one with no direction becomes +Z.
  void (*normalize)(const ConstPlanes& in, NormalRange range, const Planes& out, size_t count);
  // Sets z to the Z that makes (x, y) unit length, or to 0 where none does.
  void (*rebuild_z)(const float* x, const float* y, NormalRange range, float* z, size_t count);
  // The weighted sum of rows, added up in order.
  void (*mix)(std::span<const float* const> rows, const float* weights, float* out, size_t count);
  // out[x] is the sum over t of in[2x + t] * weights[t * pitch + x], or of in[2x + t] * weights[t] when the
  // pitch is 0. `taps` is even. Not in place.
  void (*halve)(const float* in, const float* weights, size_t pitch, size_t taps, float* out, size_t count);
  // out[x] is the sum over t of in[first[x] + t] * weights[t * pitch + x], added up in order as doubles.
  // `first` is padded like a plane. Not in place.
  void (*resample)(const float* in, const int32_t* first, const float* weights, size_t pitch, size_t taps,
                   float* out, size_t count);
};

PackingKernels PackingKernelsFor(Simd simd);
ValueKernels ValueKernelsFor(Simd simd);
FilterKernels FilterKernelsFor(Simd simd);

struct RowKernels : PackingKernels, ValueKernels, FilterKernels {
  explicit RowKernels(Simd simd)
      : PackingKernels(PackingKernelsFor(simd)),
        ValueKernels(ValueKernelsFor(simd)),
        FilterKernels(FilterKernelsFor(simd)) {}
};

}  // namespace lintex::kernels
