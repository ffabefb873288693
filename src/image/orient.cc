#include "image/orient.h"

#include <utility>

namespace lintex {
namespace {

Image Upright(const Image& stored, int orientation) {
  const bool transposed = orientation >= 5;
  // Which of the stored axes are read backwards.
  const bool mirror_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool mirror_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;

  Image upright(transposed ? stored.height() : stored.width(), transposed ? stored.width() : stored.height(),
                stored.layout());
  const size_t bytes = stored.layout().bytes();
  constexpr int kStrip = 64;  // Columns at a time, so that transposing stays in the cache.
  for (int left = 0; left < upright.width(); left += kStrip) {
    for (int y = 0; y < upright.height(); ++y) {
      for (int x = left; x < std::min(left + kStrip, upright.width()); ++x) {
        const int u = transposed ? y : x;
        const int v = transposed ? x : y;
        const uint8_t* row = stored.Row(mirror_y ? stored.height() - 1 - v : v);
        std::copy_n(row + (mirror_x ? stored.width() - 1 - u : u) * bytes, bytes, upright.Row(y) + x * bytes);
      }
    }
  }
  return upright;
}

}  // namespace

void MakeUpright(SourceImage& source) {
  const int orientation = std::exchange(source.orientation, 1);
  if (orientation < 2 || orientation > 8) return;
  source.pixels = Upright(source.pixels, orientation);
  for (Image& mip : source.mips) mip = Upright(mip, orientation);
  source.shape.width = source.pixels.width();
  source.shape.height = source.pixels.height();
}

}  // namespace lintex
