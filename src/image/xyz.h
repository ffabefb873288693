#pragma once

#include "color/primaries.h"
#include "image/image.h"

namespace lintex {

// For float images that hold CIE XYZ. Unlike RGB, such values are not relative to a white of their own, so
// none is adapted.
inline void ConvertXyzToBt709(Image& image) {
  const Matrix3 matrix = Invert(RgbToXyz(ChromaticitiesOf(Primaries::kBt709)));
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      const Vector3 rgb = Multiply(matrix, Vector3{texel[0], texel[1], texel[2]});
      for (size_t c = 0; c < 3; ++c) texel[c] = static_cast<float>(rgb[c]);
      image.Set(x, y, texel);
    }
  }
}

}  // namespace lintex
