// What the row kernels share. Highway includes this once for each target, hence the toggling guard.
#if defined(LINTEX_KERNELS_FLOATS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef LINTEX_KERNELS_FLOATS_INL_H
#undef LINTEX_KERNELS_FLOATS_INL_H
#else
#define LINTEX_KERNELS_FLOATS_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lintex::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using DF = hn::ScalableTag<float>;
using DI = hn::RebindToSigned<DF>;
using DU = hn::RebindToUnsigned<DF>;
using F = hn::Vec<DF>;
using I = hn::Vec<DI>;
using U = hn::Vec<DU>;
inline constexpr size_t kLanes = hn::MaxLanes(DF());

HWY_INLINE F Splat(float value) { return hn::Set(DF(), value); }
HWY_INLINE U SplatBits(uint32_t value) { return hn::Set(DU(), value); }
HWY_INLINE F Get(const float* from) { return hn::LoadU(DF(), from); }
HWY_INLINE void Put(F value, float* to) { hn::StoreU(value, DF(), to); }
HWY_INLINE U BitsOf(F value) { return hn::BitCast(DU(), value); }
HWY_INLINE F FromBits(U bits) { return hn::BitCast(DF(), bits); }

// For finite values; which zero comes back may depend on the target.
HWY_INLINE F Limit(F value, float low, float high) {
  return hn::Min(hn::Max(value, Splat(low)), Splat(high));
}

// Keeps the sign of a zero, as Min and Max do on only some targets.
HWY_INLINE F LimitExactly(F value, float low, float high) {
  return hn::IfThenElse(hn::Lt(value, Splat(low)), Splat(low),
                        hn::IfThenElse(hn::Gt(value, Splat(high)), Splat(high), value));
}

}  // namespace lintex::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
