// Include this before Highway. It picks the targets to compile, and dispatches among them by a Simd value.
//
// Kernels must give the same bits on every target: no approximate reciprocals, and no sum whose order depends
// on the number of lanes. MulAdd fuses on only some, so it is only for uses where that cannot matter, such as
// whole numbers below 2^24; a comment beside each use says why.
#pragma once

#define HWY_COMPILE_ALL_ATTAINABLE
// All but ours, whichever others this Highway has. The bit above HWY_NEON is HWY_NEON_WITHOUT_AES,
// from 1.0.4.
#define HWY_DISABLED_TARGETS \
  (~(HWY_SCALAR | HWY_EMU128 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_NEON | HWY_NEON << 1))
#ifdef __aarch64__
// Keeps Highway to the compiler's own NEON. It would otherwise add the crypto extension, which some Arm
// processors lack.
#define TOOLCHAIN_MISS_SYS_AUXV_H
#endif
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

#ifdef HWY_NEON_WITHOUT_AES
#define LINTEX_CHOOSE_NEON HWY_CHOOSE_NEON_WITHOUT_AES
#else
#define LINTEX_CHOOSE_NEON HWY_CHOOSE_NEON
#endif

// The version of `function`, from HWY_NAMESPACE, for `simd`. For use under HWY_ONCE.
#define LINTEX_DISPATCH(simd, function)                                                \
  ::lintex::PickTarget(simd, HWY_CHOOSE_FALLBACK(function), HWY_CHOOSE_SSE4(function), \
                       HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function), LINTEX_CHOOSE_NEON(function))
