// The texel formats of graphics APIs, as KTX2 and DDS files hold them. A superset of what lintex writes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "image/texture.h"

namespace lintex {

enum class Packing { kFields, kSharedExponent, kBc1, kBc2, kBc3, kBc4, kBc5, kBc6h, kBc7, kAstc };

// What the bits of a channel mean.
enum class Numeric { kUnorm, kSrgbUnorm, kSnorm, kUfloat, kSfloat, kXrBias };

// A run of bits in a little-endian texel. A channel that is not stored has none.
struct Field {
  int offset = 0;
  int bits = 0;
};

struct TexelFormat {
  std::string_view layout;  // "BC7", or the channels from the lowest bit up: "B5G6R5".
  Packing packing = Packing::kFields;
  Numeric numeric = Numeric::kUnorm;
  ApiNumbers numbers;
  int block_bytes = 0;  // Of a texel or block.
  int block_width = 1;
  int block_height = 1;
  // Red, green, blue and alpha. Of a block format: the channels that it decodes to.
  std::array<Field, 4> fields;

  bool is_block() const { return block_width > 1; }
  bool is_float() const { return numeric == Numeric::kUfloat || numeric == Numeric::kSfloat; }
  std::string Name() const;  // "BC7_SRGB".
  uint64_t RowBytes(int width) const;
  uint64_t PictureBytes(int width, int height) const;
};

// These throw for a format that cannot be read, with its name or kind. TYPELESS formats count as UNORM.
TexelFormat VulkanTexelFormat(uint32_t number);
TexelFormat DxgiTexelFormat(uint32_t number);

// The format that holds such a texture: the sRGB twin for the sRGB curve, where there is one.
TexelFormat VulkanTexelFormat(const TextureInfo& info);
TexelFormat DxgiTexelFormat(const TextureInfo& info);

}  // namespace lintex
