// What the KTX 1 reader and writer share.
#pragma once

#include <cstdint>
#include <string_view>

#include "image/shape.h"

namespace lintex::ktx {

inline constexpr std::string_view kIdentifier = "\xABKTX 11\xBB\r\n\x1A\n";
inline constexpr uint32_t kEndianness = 0x04030201;
inline constexpr uint64_t kAlignment = 4;  // Of rows, faces and levels.

// As it lies in the file, after the identifier.
struct Header {
  uint32_t endianness;
  uint32_t type;  // 0 for blocks, like `format`.
  uint32_t type_size;
  uint32_t format;
  uint32_t internal_format;
  uint32_t base_format;
  uint32_t width;
  uint32_t height;  // 0 for 1D.
  uint32_t depth;   // 0 unless 3D.
  uint32_t layers;  // 0 unless an array.
  uint32_t faces;
  uint32_t levels;  // 0 asks the loader to make the mips.
  uint32_t keys_size;
};

inline constexpr size_t kKeysOffset = kIdentifier.size() + sizeof(Header);

// Each level starts with its size. Only a cube that is no array gives that of one face.
inline bool CountsOneFace(const Shape& shape) {
  return shape.faces == 6 && !shape.is_array && shape.layers == 1;
}

// Holds what MakeSoftwareLabel gives.
inline constexpr std::string_view kLabelKey = "lintexLabel";

}  // namespace lintex::ktx
