#include "pipeline/edits/pad.h"

#include <algorithm>

#include "pipeline/edits/image_rows.h"

namespace lintex {

void Pad(SourceImage& source, const Shape& whole) {
  const Image& from = source.pixels;
  const size_t texel = from.layout().bytes();
  Image padded(whole.width, whole.height * whole.pictures(), from.layout());
  ForEachBand(padded, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      const int height = source.shape.height;
      const uint8_t* row = from.Row(y / whole.height * height + std::min(y % whole.height, height - 1));
      uint8_t* out = std::copy_n(row, from.row_bytes(), padded.Row(y));
      for (int x = from.width(); x < whole.width; ++x)
        out = std::copy_n(row + from.row_bytes() - texel, texel, out);
    }
  });
  source.pixels = std::move(padded);
  source.shape = whole;
}

}  // namespace lintex
