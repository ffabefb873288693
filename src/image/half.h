// IEEE 754 half precision, one value at a time.
#pragma once

#include <bit>
#include <cstdint>

namespace lintex {

inline constexpr float kMaxHalf = 65504;

inline float HalfToFloat(uint16_t half) {
  const uint32_t sign = uint32_t{half & 0x8000U} << 16;
  const uint32_t rest = uint32_t{half & 0x7FFFU} << 13;
  if (rest >= 0x7C00U << 13) return std::bit_cast<float>(sign | 0x7F800000U | rest);
  // The product moves the exponent's bias from 15 to 127, and normalizes subnormal values.
  return std::bit_cast<float>(sign | std::bit_cast<uint32_t>(std::bit_cast<float>(rest) * 0x1p112F));
}

// Rounds to nearest, ties to even. What is too large becomes infinity.
inline uint16_t FloatToHalf(float value) {
  const auto bits = std::bit_cast<uint32_t>(value);
  const uint32_t size = bits & 0x7FFFFFFFU;
  uint32_t half = 0;
  if (size >= 0x47800000U) {
    half = size > 0x7F800000U ? 0x7E00 : 0x7C00;
  } else if (size < 0x38800000U) {
    // Beside 0.5, a float's last bit weighs what a subnormal half's does, so the addition rounds for us.
    half = std::bit_cast<uint32_t>(std::bit_cast<float>(size) + 0.5F) - 0x3F000000U;
  } else {
    half = (size - 0x38000000U + 0xFFF + (size >> 13 & 1)) >> 13;
  }
  return static_cast<uint16_t>(half | (bits >> 16 & 0x8000U));
}

}  // namespace lintex
