// The sixteen ways in which a subset's values make its two endpoints.
#pragma once

#include <array>
#include <cstdint>

namespace lintex::blocks::astc {

// The specification's color endpoint modes, with its numbers.
enum class EndpointMode : uint8_t {
  kGray,
  kGrayOffset,
  kHdrGrayWide,
  kHdrGrayNarrow,
  kGrayAlpha,
  kGrayAlphaOffset,
  kRgbScale,
  kHdrRgbScale,
  kRgb,
  kRgbOffset,
  kRgbScaleAlpha,
  kHdrRgb,
  kRgba,
  kRgbaOffset,
  kHdrRgbLdrAlpha,
  kHdrRgba,
};

// The modes of one block are of one class, or of two that are neighbors.
constexpr int ClassOf(EndpointMode mode) { return static_cast<int>(mode) / 4; }
constexpr int ValuesOf(EndpointMode mode) { return 2 * ClassOf(mode) + 2; }
constexpr bool IsHdr(EndpointMode mode) { return (0xC88C >> static_cast<int>(mode) & 1) != 0; }

using EndpointValues = std::array<uint8_t, 8>;

// RGBA. An HDR channel has 12 bits that are nearly a logarithm, in which kHdrOne is 1. Others have 8.
using Endpoint = std::array<int, 4>;
inline constexpr int kHdrOne = 0x780;

constexpr bool IsHdrChannel(EndpointMode mode, int channel) {
  return IsHdr(mode) && (channel < 3 || mode != EndpointMode::kHdrRgbLdrAlpha);
}

std::array<Endpoint, 2> DecodeEndpoints(EndpointMode mode, const EndpointValues& values);

}  // namespace lintex::blocks::astc
