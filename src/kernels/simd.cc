#include "kernels/simd.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "base/words.h"
#include "kernels/targets.h"

#if HWY_ARCH_X86 && defined(_MSC_VER)
#include <intrin.h>
#elif HWY_ARCH_X86
#include <cpuid.h>
#endif

namespace lintex {
namespace {

#if HWY_ARCH_X86
// EAX, EBX, ECX and EDX.
std::array<uint32_t, 4> Cpuid(int leaf) {
  std::array<uint32_t, 4> words{};
#ifdef _MSC_VER
  __cpuidex(reinterpret_cast<int*>(words.data()), leaf, 0);
#else
  __cpuid_count(leaf, 0, words[0], words[1], words[2], words[3]);
#endif
  return words;
}

uint32_t RegistersSavedBySystem() {
#ifdef _MSC_VER
  return static_cast<uint32_t>(_xgetbv(0));
#else
  uint32_t low = 0, high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}
#endif

// Asks for all that Highway may use on each target. Its own test lives in libhwy.so, and loading that
// calibrates a timer for 3.5 ms: longer than it takes to convert a small texture.
std::vector<Simd> Detect() {
  std::vector<Simd> found = {Simd::kScalar};
#if HWY_ARCH_X86
  // The bits are those of Intel's Software Developer's Manual, volume 2A, "CPUID".
  const auto has = [](uint32_t word, std::initializer_list<int> bits) {
    return std::all_of(bits.begin(), bits.end(), [&](int bit) { return (word >> bit & 1) != 0; });
  };
  const uint32_t basic = Cpuid(1)[2];
  const bool sse4 = has(basic, {1, 9, 19, 20, 25});       // CLMUL, SSSE3, SSE4.1, SSE4.2, AES.
  const bool avx = sse4 && has(basic, {12, 27, 28, 29});  // FMA, OSXSAVE, AVX, F16C.
  const uint32_t extended = avx ? Cpuid(7)[1] : 0;
  const uint32_t saved = avx ? RegistersSavedBySystem() : 0;
  const bool avx2 = has(extended, {3, 5, 8}) && has(saved, {1, 2});                      // BMI1, AVX2, BMI2.
  const bool avx512 = avx2 && has(extended, {16, 17, 30, 31}) && has(saved, {5, 6, 7});  // F, DQ, BW, VL.
  if (sse4 && (HWY_TARGETS & HWY_SSE4) != 0) found.push_back(Simd::kSse4);
  if (avx2 && (HWY_TARGETS & HWY_AVX2) != 0) found.push_back(Simd::kAvx2);
  if (avx512 && (HWY_TARGETS & HWY_AVX3) != 0) found.push_back(Simd::kAvx512);
#elif HWY_ARCH_ARM_A64
  found.push_back(Simd::kNeon);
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
