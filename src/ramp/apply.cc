#include "ramp/apply.h"

#include <cmath>

#include "color/transfer.h"

namespace lintex::ramp {
namespace {

Rgba FrameBufferTexel(const SourceImage& source, int x, int y) {
  Rgba texel = source.pixels.At(x, y);
  const bool premultiplied = source.alpha == AlphaMode::kPremultiplied && texel[3] > 0;
  for (size_t c = 0; c < 3; ++c) {
    double value = premultiplied ? texel[c] / texel[3] : texel[c];
    value = value > 0 ? std::min(value, 1.0) : 0;  // Also 0 for NaN.
    texel[c] = static_cast<float>(IsFloat(source.pixels.layout().type) ? FromLinear(kSrgb, value) : value);
  }
  return texel;
}

}  // namespace

Image ApplyRamp(const Ramp& ramp, const SourceImage& source, double split) {
  const Image& in = source.pixels;
  const int bits = in.layout().type == SampleType::kU8 ? 8 : 16;
  std::array<std::vector<float>, 3> tables;
  for (size_t c = 0; c < 3; ++c) {
    for (const double input : EvenInputs(MaxCode(bits) + 1)) {
      // Rounded here, in double precision, so that the float only carries the code.
      tables[c].push_back(static_cast<float>(Quantize(ramp.At(c, input), bits)) /
                          static_cast<float>(MaxCode(bits)));
    }
  }
  const bool has_alpha = in.layout().has_alpha() && source.alpha != AlphaMode::kNone;
  Image out(in.width(), in.height(), {bits == 8 ? SampleType::kU8 : SampleType::kU16, has_alpha ? 4 : 3});
  const auto first_changed = std::lround(split * in.width());
  for (int y = 0; y < in.height(); ++y) {
    for (int x = 0; x < in.width(); ++x) {
      Rgba texel = FrameBufferTexel(source, x, y);
      for (size_t c = 0; c < 3 && x >= first_changed; ++c) texel[c] = tables[c][Quantize(texel[c], bits)];
      out.Set(x, y, texel);
    }
  }
  return out;
}

}  // namespace lintex::ramp
