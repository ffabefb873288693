#include "image/palette.h"

namespace lintex {
namespace {

bool IsGray(const Image& palette) {
  if (palette.layout().channels != 3) return false;
  for (int i = 0; i < palette.width(); ++i) {
    const Rgba entry = palette.At(i, 0);
    if (entry[0] != entry[1] || entry[0] != entry[2]) return false;
  }
  return true;
}

}  // namespace

Image ExpandPalette(const Image& indices, const Image& palette, int first) {
  const PixelLayout layout = IsGray(palette) ? PixelLayout{palette.layout().type, 1} : palette.layout();
  const bool wide = indices.layout().bytes() == 2;
  const size_t texel_bytes = layout.bytes();
  const size_t entry_bytes = palette.layout().bytes();
  Image image(indices.width(), indices.height(), layout);
  for (int y = 0; y < image.height(); ++y) {
    const uint8_t* from = indices.Row(y);
    uint8_t* to = image.Row(y);
    for (int x = 0; x < image.width(); ++x) {
      const int index = wide ? LoadAs<uint16_t>(from + 2 * x) : from[x];
      if (index < first || index - first >= palette.width()) {
        Fail("texel ({}, {}) uses color {}, which its palette of {} lacks", x, y, index, palette.width());
      }
      std::copy_n(palette.Row(0) + (index - first) * entry_bytes, texel_bytes, to + x * texel_bytes);
    }
  }
  return image;
}

}  // namespace lintex
