// The 4x4 texels of a block, row by row.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace lintex::blocks {

inline constexpr int kSide = 4;
inline constexpr int kTexels = kSide * kSide;

template <typename Sample>
using RgbaBlock = std::array<std::array<Sample, 4>, kTexels>;

using ByteBlock = RgbaBlock<uint8_t>;
using WordBlock = RgbaBlock<uint16_t>;  // 16-bit UNORM.
using HalfBlock = RgbaBlock<uint16_t>;
using FloatBlock = RgbaBlock<float>;

// The texels of a block.
struct Footprint {
  int width;
  int height;

  int texels() const { return width * height; }
};

// In blocks.
struct PictureSize {
  size_t columns;
  size_t rows;
};

inline constexpr uint16_t kHalfOne = 0x3C00;

// Widens a code of 4 to 8 bits to 8 by repeating its high bits.
constexpr int ExpandToByte(int code, int bits) { return code << (8 - bits) | code >> (2 * bits - 8); }

// Whether each texel is opaque or clear.
inline bool IsCutout(const ByteBlock& texels) {
  return std::ranges::all_of(texels, [](const auto& texel) { return texel[3] % 255 == 0; });
}

inline bool HaveSameAlpha(const ByteBlock& first, const ByteBlock& second) {
  return std::ranges::equal(first, second, [](const auto& a, const auto& b) { return a[3] == b[3]; });
}

}  // namespace lintex::blocks
