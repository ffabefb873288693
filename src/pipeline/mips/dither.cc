#include "pipeline/mips/dither.h"

#include <cmath>

namespace lintex {
namespace {

// Bayer's matrix: the bits of x ^ y and y, interleaved and reversed.
double Threshold(size_t x, size_t y) {
  size_t rank = 0;
  for (int bit = 0; bit < 4; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (static_cast<double>(rank) + 0.5) / 256;
}

double FloatStep(float value, int mantissa_bits, int least_exponent) {
  return std::ldexp(1.0,
                    std::max(value > 0 ? std::ilogb(value) : least_exponent, least_exponent) - mantissa_bits);
}

// The distance between the values that the format holds, around one channel of a texel.
double StepOf(Format format, const std::array<float, 3>& rgb, size_t channel) {
  switch (format) {
    case Format::kU16:
      return 1.0 / 65535;
    case Format::kRgb10a2:
      return 1.0 / 1023;
    case Format::kXrBias:
      return 1.0 / 510;
    case Format::kR11g11b10:
      return FloatStep(rgb[channel], channel == 2 ? 5 : 6, -14);
    case Format::kRgb9e5:
      return FloatStep(std::max({rgb[0], rgb[1], rgb[2]}), 8, -16);
    default:
      return 1.0 / 255;
  }
}

}  // namespace

bool DropsPrecision(SampleType source, Format format) {
  if (format == Format::kU16) return IsFloat(source);
  return format == Format::kU8 || format == Format::kRgb10a2 || format == Format::kXrBias ||
         format == Format::kR11g11b10 || format == Format::kRgb9e5;
}

void Dither(Format format, int y, const kernels::ConstPlanes& in, const kernels::Planes& out, size_t width) {
  for (size_t x = 0; x < width; ++x) {
    const std::array<float, 3> rgb = {in[0][x], in[1][x], in[2][x]};
    const double threshold = Threshold(x, static_cast<size_t>(y));
    for (size_t c = 0; c < 3; ++c) {
      const double step = StepOf(format, rgb, c);
      out[c][x] = static_cast<float>(std::floor(rgb[c] / step + threshold) * step);
    }
  }
}

}  // namespace lintex
