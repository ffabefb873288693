#include <algorithm>
#include <cfloat>

#include "kernels/rows.h"
#include "kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/values.cc"
#include <hwy/foreach_target.h>

#include "kernels/floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {
namespace {

// x = m * 2^e with m in [sqrt(1/2), sqrt(2)), where the series for 2 atanh(s) = ln(m) converges quickly.
struct Split {
  F e;
  F s;
};

HWY_INLINE Split SplitForLog(F x) {
  const I e = hn::ShiftRight<23>(hn::BitCast(DI(), BitsOf(x) - SplatBits(0x3F3504F3)));
  const F m = FromBits(BitsOf(x) - hn::ShiftLeft<23>(hn::BitCast(DU(), e)));
  return {hn::ConvertTo(DF(), e), (m - Splat(1)) / (m + Splat(1))};
}

HWY_INLINE F Log2(const Split& x) {
  const F s2 = x.s * x.s;
  return x.e + x.s * (((Splat(0.4342559F) * s2 + Splat(0.5765846F)) * s2 + Splat(0.9618008F)) * s2 +
                      Splat(2.8853901F));
}

// 2^y = 2^n * 2^f with f in [-1/2, 1/2]. Adding 1.5 * 2^23 rounds y and leaves n in the low bits.
HWY_INLINE F Exp2(F y) {
  const F shifted = y + Splat(0x1.8p23F);
  const F f = y - (shifted - Splat(0x1.8p23F));
  F sum = Splat(1.5403530e-4F) * f + Splat(1.3333558e-3F);
  sum = (sum * f + Splat(9.6181291e-3F)) * f + Splat(5.5504109e-2F);
  sum = ((sum * f + Splat(0.24022651F)) * f + Splat(0.69314718F)) * f + Splat(1);
  return FromBits(BitsOf(sum) + hn::ShiftLeft<23>(BitsOf(shifted)));
}

// Gives each value v the sign of v and the size Curve::Finish(|v|, Curve::Base(|v|)^exponent). A power is one
// long chain of dependent steps, so each turn of the loop takes three vectors a third of the way each.
template <class Curve>
void ApplyPower(const float* in, float exponent, float* out, size_t count) {
  if (count == 0) return;
  const size_t last = (count - 1) / kLanes * kLanes;
  const auto split_at = [&](size_t x) HWY_ATTR {
    return SplitForLog(Curve::Base(hn::Abs(Get(in + std::min(x, last)))));
  };
  const auto scaled_log = [&](const Split& split)
                              HWY_ATTR { return Curve::Bound(Log2(split) * Splat(exponent)); };
  F log = scaled_log(split_at(0));
  Split split = split_at(kLanes);
  for (size_t x = 0; x < count; x += kLanes) {
    const F power = Exp2(log);
    log = scaled_log(split);
    split = split_at(x + 2 * kLanes);
    const F value = Get(in + x);
    Put(hn::CopySignToAbs(Curve::Finish(hn::Abs(value), power), value), out + x);
  }
}

// Curve::Bound keeps the logarithm of the power among the normal floats.
// Both sRGB curves are arranged so that 1 gives exactly 1.
struct SrgbDecoding {
  static HWY_INLINE F Base(F size) { return size * Splat(1 / 1.055F) + Splat(1 - 1 / 1.055F); }
  static HWY_INLINE F Bound(F log) { return hn::Min(log, Splat(127)); }
  static HWY_INLINE F Finish(F size, F power) {
    return hn::IfThenElse(hn::Le(size, Splat(0.04045F)), size * Splat(1 / 12.92F), power);
  }
};

struct SrgbEncoding {
  static HWY_INLINE F Base(F size) { return size; }
  static HWY_INLINE F Bound(F log) { return log; }
  static HWY_INLINE F Finish(F size, F root) {
    return hn::IfThenElse(hn::Le(size, Splat(0.0031308F)), size * Splat(12.92F),
                          root + (root - Splat(1)) * Splat(0.055F));
  }
};

// What is below the normal floats gives 0.
struct PlainPower {
  static HWY_INLINE F Base(F size) { return size; }
  static HWY_INLINE F Bound(F log) { return Limit(log, -126, 127); }
  static HWY_INLINE F Finish(F size, F power) {
    return hn::IfThenZeroElse(hn::Lt(size, Splat(FLT_MIN)), power);
  }
};

void DecodeSrgb(const float* in, float* out, size_t count) { ApplyPower<SrgbDecoding>(in, 2.4F, out, count); }
void EncodeSrgb(const float* in, float* out, size_t count) {
  ApplyPower<SrgbEncoding>(in, 1 / 2.4F, out, count);
}

void Clamp(const float* in, float low, float high, float* out, size_t count) {
  for (size_t x = 0; x < count; x += kLanes) {
    const F value = Get(in + x);
    Put(LimitExactly(hn::IfThenElseZero(hn::Eq(value, value), value), low, high), out + x);
  }
}

Extent ExtentOf(const float* in, size_t count) {
  F low = Splat(0);
  F high = Splat(0);
  bool has_nan = false;
  for (size_t x = 0; x < count; x += kLanes) {
    F value = Get(in + x);
    if (x + kLanes > count) value = hn::IfThenElseZero(hn::FirstN(DF(), count - x), value);
    has_nan |= !hn::AllTrue(DF(), hn::Eq(value, value));
    low = hn::IfThenElse(hn::Lt(value, low), value, low);
    high = hn::IfThenElse(hn::Gt(value, high), value, high);
  }
  return {hn::GetLane(hn::MinOfLanes(DF(), low)), hn::GetLane(hn::MaxOfLanes(DF(), high)), has_nan};
}

void ScaleAndAdd(const float* in, float scale, float offset, float* out, size_t count) {
  for (size_t x = 0; x < count; x += kLanes) Put(Get(in + x) * Splat(scale) + Splat(offset), out + x);
}

void Multiply(const float* in, const float* by, float* out, size_t count) {
  for (size_t x = 0; x < count; x += kLanes) Put(Get(in + x) * Get(by + x), out + x);
}

void Divide(const float* in, const float* by, float* out, size_t count) {
  for (size_t x = 0; x < count; x += kLanes) {
    const F divisor = Get(by + x);
    Put(Get(in + x) / hn::IfThenElse(hn::Gt(divisor, Splat(0)), divisor, Splat(1)), out + x);
  }
}

void Transform(const std::array<float, 9>& matrix, const Planes& planes, size_t count) {
  const std::array<float, 9> m = matrix;  // A copy, which the stores cannot alias.
  for (size_t x = 0; x < count; x += kLanes) {
    const F r = Get(planes[0] + x);
    const F g = Get(planes[1] + x);
    const F b = Get(planes[2] + x);
    for (size_t c = 0; c < 3; ++c)
      Put(r * Splat(m[3 * c]) + g * Splat(m[3 * c + 1]) + b * Splat(m[3 * c + 2]), planes[c] + x);
  }
}

ValueKernels ValueTable() {
  return {DecodeSrgb, EncodeSrgb, ApplyPower<PlainPower>, Clamp, ExtentOf, ScaleAndAdd, Multiply,
          Divide,     Transform};
}

}  // namespace
}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lintex::kernels {

ValueKernels ValueKernelsFor(Simd simd) { return LINTEX_DISPATCH(simd, ValueTable)(); }

}  // namespace lintex::kernels
#endif
