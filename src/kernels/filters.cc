#include <cfloat>

#include "kernels/rows.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/filters.cc"
#include <hwy/foreach_target.h>
#include <algorithm>

#include "kernels/floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {
namespace {

void Weigh(const Planes& planes, int colors, size_t count) {
  const Planes p = planes;
  for (size_t x = 0; x < count; x += kLanes) {
    const F weight = hn::Max(Get(p[colors] + x), Splat(kLeastWeight));
    for (int c = 0; c < colors; ++c) Put(Get(p[c] + x) * weight, p[c] + x);
    Put(weight, p[colors] + x);
  }
}

void Unweigh(const ConstPlanes& in, int colors, const Planes& out, size_t count) {
  for (size_t x = 0; x < count; x += kLanes) {
    // A ringing filter can make the weight negative, which still gives the nearby color, or cancel it.
    const F weight = Get(in[colors] + x);
    const F divisor = hn::IfThenElse(hn::Lt(hn::Abs(weight), Splat(kLeastWeight / 4)), Splat(1), weight);
    for (int c = 0; c < colors; ++c) Put(Get(in[c] + x) / divisor, out[c] + x);
    Put(hn::IfThenZeroElse(hn::Lt(weight, Splat(kLeastWeight * 4)), hn::Min(weight, Splat(1))),
        out[colors] + x);
  }
}

HWY_INLINE F ToSigned(F stored, NormalRange range) {
  return range == NormalRange::kSigned ? stored : stored + stored - Splat(1);
}
HWY_INLINE F ToStored(F value, NormalRange range) {
  return range == NormalRange::kSigned ? value : value * Splat(0.5F) + Splat(0.5F);
}

void Normalize(const ConstPlanes& in, NormalRange range, const Planes& out, size_t count) {
  for (size_t i = 0; i < count; i += kLanes) {
    const F x = ToSigned(Get(in[0] + i), range);
    const F y = ToSigned(Get(in[1] + i), range);
    const F z = ToSigned(Get(in[2] + i), range);
    const F squared = x * x + y * y + z * z;
    // Below this, the direction is only the rounding of 8-bit codes: 128 means 0 but is 1/255.
    const auto usable = hn::And(hn::Gt(squared, Splat(1e-4F)), hn::Le(squared, Splat(FLT_MAX)));
    const F scale = Splat(1) / hn::Sqrt(squared);
    Put(ToStored(hn::IfThenElseZero(usable, x * scale), range), out[0] + i);
    Put(ToStored(hn::IfThenElseZero(usable, y * scale), range), out[1] + i);
    Put(ToStored(hn::IfThenElse(usable, z * scale, Splat(1)), range), out[2] + i);
  }
}

void RebuildZ(const float* xs, const float* ys, NormalRange range, float* zs, size_t count) {
  for (size_t i = 0; i < count; i += kLanes) {
    const F x = ToSigned(Get(xs + i), range);
    const F y = ToSigned(Get(ys + i), range);
    Put(ToStored(hn::Sqrt(hn::Max(Splat(1) - x * x - y * y, Splat(0))), range), zs + i);
  }
}

// kTaps is the number of taps where that is common enough to unroll for, or else 0.
template <size_t kTaps>
void MixTaps(const float* const* rows, const float* weights, size_t taps, float* out, size_t count) {
  if (kTaps != 0) taps = kTaps;
  for (size_t x = 0; x < count; x += kLanes) {
    F sum = Get(rows[0] + x) * Splat(weights[0]);
    for (size_t t = 1; t < taps; ++t) sum = sum + Get(rows[t] + x) * Splat(weights[t]);
    Put(sum, out + x);
  }
}

void Mix(std::span<const float* const> rows, const float* weights, float* out, size_t count) {
  const size_t taps = rows.size();
  (taps == 2 ? MixTaps<2> : taps == 12 ? MixTaps<12> : MixTaps<0>)(rows.data(), weights, taps, out, count);
}

template <size_t kTaps, bool kUniform>
void HalveTaps(const float* in, const float* weights, size_t pitch, size_t taps, float* out, size_t count) {
  if (kTaps != 0) taps = kTaps;
  for (size_t x = 0; x < count; x += kLanes) {
    F sum = Splat(0);
    for (size_t t = 0; t < taps; t += 2) {
      F even;
      F odd;
      hn::LoadInterleaved2(DF(), in + 2 * x + t, even, odd);
      const F pair = even * (kUniform ? Splat(weights[t]) : Get(weights + t * pitch + x)) +
                     odd * (kUniform ? Splat(weights[t + 1]) : Get(weights + (t + 1) * pitch + x));
      sum = t == 0 ? pair : sum + pair;
    }
    Put(sum, out + x);
  }
}

void Halve(const float* in, const float* weights, size_t pitch, size_t taps, float* out, size_t count) {
  const auto uniform = taps == 2 ? HalveTaps<2, true> : taps == 12 ? HalveTaps<12, true> : HalveTaps<0, true>;
  (pitch == 0 ? uniform : HalveTaps<0, false>)(in, weights, pitch, taps, out, count);
}

void Resample(const float* in, const int32_t* first, const float* weights, size_t pitch, size_t taps,
              float* out, size_t count) {
  // Some targets take no negative index, and the first taps of a row lie before its start.
  const size_t lead = static_cast<size_t>(std::max(0, -first[0]));
  const hn::ScalableTag<double> doubles;
  const hn::Rebind<float, decltype(doubles)> floats;
  const hn::Rebind<int32_t, decltype(doubles)> indices;
  for (size_t x = 0; x < count; x += hn::Lanes(doubles)) {
    const auto starts = hn::LoadU(indices, first + x) + hn::Set(indices, static_cast<int32_t>(lead));
    auto sum = hn::Zero(doubles);
    for (size_t t = 0; t < taps; ++t) {
      sum = sum + hn::PromoteTo(doubles, hn::GatherIndex(floats, in + t - lead, starts)) *
                      hn::PromoteTo(doubles, hn::LoadU(floats, weights + t * pitch + x));
    }
    hn::StoreU(hn::DemoteTo(floats, sum), floats, out + x);
  }
}

FilterKernels FilterTable() { return {Weigh, Unweigh, Normalize, RebuildZ, Mix, Halve, Resample}; }

}  // namespace
}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::kernels {

FilterKernels FilterKernelsFor(Simd simd) { return LINTEX_DISPATCH(simd, FilterTable)(); }

}  // namespace lintex::kernels
#endif
