// Include this before Highway. It picks the targets to compile, and dispatches among them by a Simd value.
//
// Kernels must give the same bits on every target: no MulAdd (it fuses on only some), no approximate
// reciprocals, and no sum whose order depends on the number of lanes.
#pragma once

#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_IS_DEBUG_BUILD 0  // Its assertions would need libhwy.so.

#include <hwy/base.h>
#include <hwy/detect_targets.h>

#include "kernels/simd.h"

namespace lintex {

template <typename Function>
Function* PickTarget(Simd simd, Function* scalar, std::type_identity_t<Function*> sse4,
                     std::type_identity_t<Function*> avx2, std::type_identity_t<Function*> avx512,
                     std::type_identity_t<Function*> neon) {
  switch (ResolveSimd(simd)) {
    case Simd::kSse4:
      return sse4;
    case Simd::kAvx2:
      return avx2;
    case Simd::kAvx512:
      return avx512;
    case Simd::kNeon:
      return neon;
    default:
      return scalar;
  }
}

}  // namespace lintex

// The version of `function`, from HWY_NAMESPACE, for `simd`. For use under HWY_ONCE.
#define LINTEX_DISPATCH(simd, function)                                                \
  ::lintex::PickTarget(simd, HWY_CHOOSE_FALLBACK(function), HWY_CHOOSE_SSE4(function), \
                       HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function), HWY_CHOOSE_NEON(function))
