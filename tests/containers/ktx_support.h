// KTX 1 files made field by field, as other programs write them.
#pragma once

#include "codecs/ktx.h"
#include "support/textures.h"

namespace lintex::test {

inline constexpr uint32_t kGlByteType = 0x1401, kGlRgbList = 0x1907, kGlRgbaList = 0x1908;

struct KtxFields {
  uint32_t type = kGlByteType;
  uint32_t format = kGlRgbaList;
  uint32_t internal_format = 0x8058;
  uint32_t width = 1;
  uint32_t height = 1;
  uint32_t faces = 1;
  uint32_t levels = 1;
  std::string_view key;
  std::string_view value;
  bool is_big_endian = false;

  // Each level is its declared size, and then these bytes with no padding added.
  Bytes With(const std::vector<std::pair<uint32_t, Bytes>>& stored) const {
    Bytes file;
    const auto put = [&](uint32_t word) { is_big_endian ? AppendBig(file, word) : AppendLittle(file, word); };
    const auto entry = static_cast<uint32_t>(key.size() + value.size() + 2);
    Append(file, "\xABKTX 11\xBB\r\n\x1A\n");
    for (const uint32_t word : {0x04030201U, type, 1U, format, internal_format, format, width, height, 0U, 0U,
                                faces, levels, key.empty() ? 0 : 4 + RoundUp(entry, 4U)})
      put(word);
    if (!key.empty()) {
      put(entry);
      Append(file, fmt::format("{}{}{}", key, '\0', value));
      file.resize(RoundUp<size_t>(file.size() + 1, 4));
    }
    for (const auto& [size, bytes] : stored) {
      put(size);
      Append(file, bytes);
    }
    return file;
  }
  Bytes With(const Bytes& level) const { return With({{static_cast<uint32_t>(level.size()), level}}); }
};

}  // namespace lintex::test
