#include "blocks/etc1s/block.h"

#include "base/bytes.h"

namespace lintex::blocks::etc1s {

ByteBlock DecodeRgb(const uint8_t* bits) {
  const auto [endpoint, selector] = LoadAs<Block>(bits);
  std::array<std::array<uint8_t, 4>, 4> colors{};
  for (int shade = 0; shade < 4; ++shade) {
    for (int c = 0; c < 3; ++c) colors[shade][c] = static_cast<uint8_t>(endpoint.Value(shade, c));
    colors[shade][3] = 255;
  }
  ByteBlock texels{};
  for (int i = 0; i < kTexels; ++i) texels[i] = colors[ShadeOf(selector, i)];
  return texels;
}

ByteBlock DecodeRgba(const uint8_t* bits) {
  ByteBlock texels = DecodeRgb(bits);
  const ByteBlock alpha = DecodeRgb(bits + sizeof(Block));
  for (int i = 0; i < kTexels; ++i) texels[i][3] = alpha[i][1];
  return texels;
}

}  // namespace lintex::blocks::etc1s
