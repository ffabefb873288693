#include "kernels/simd.h"

#include <algorithm>

#include "base/text.h"
#include "base/words.h"
#include "kernels/targets.h"

namespace lintex {
namespace {

// Asks for all that Highway may use on each target. Its own test lives in libhwy.so, and loading that
// calibrates a timer for 3.5 ms: longer than it takes to convert a small texture.
std::vector<Simd> Detect() {
  std::vector<Simd> found = {Simd::kScalar};
#if HWY_ARCH_X86
#define LINTEX_HAS(feature) (__builtin_cpu_supports(feature) != 0)
  const bool sse4 = LINTEX_HAS("ssse3") && LINTEX_HAS("sse4.2") && LINTEX_HAS("pclmul") && LINTEX_HAS("aes");
  // F16C is older than AVX2 in every line of processors.
  const bool avx2 =
      sse4 && LINTEX_HAS("avx2") && LINTEX_HAS("fma") && LINTEX_HAS("bmi") && LINTEX_HAS("bmi2");
  const bool avx512 = avx2 && LINTEX_HAS("avx512f") && LINTEX_HAS("avx512vl") && LINTEX_HAS("avx512dq") &&
                      LINTEX_HAS("avx512bw");
  if (sse4 && (HWY_TARGETS & HWY_SSE4) != 0) found.push_back(Simd::kSse4);
  if (avx2 && (HWY_TARGETS & HWY_AVX2) != 0) found.push_back(Simd::kAvx2);
  if (avx512 && (HWY_TARGETS & HWY_AVX3) != 0) found.push_back(Simd::kAvx512);
#elif HWY_ARCH_ARM_A64
  if ((HWY_TARGETS & HWY_NEON) != 0) found.push_back(Simd::kNeon);
#endif
  return found;
}

}  // namespace

const std::vector<Simd>& SupportedSimd() {
  static const std::vector<Simd> supported = Detect();
  return supported;
}

Simd ResolveSimd(Simd simd) {
  const std::vector<Simd>& supported = SupportedSimd();
  if (simd == Simd::kAuto) return supported.back();
  if (std::find(supported.begin(), supported.end(), simd) != supported.end()) return simd;
  std::vector<std::string_view> names(supported.size());
  std::transform(supported.begin(), supported.end(), names.begin(), Name<Simd>);
  FailUsage("this processor cannot run {}; --simd takes auto, {}", Name(simd), Join(names));
}

}  // namespace lintex
