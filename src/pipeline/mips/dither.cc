#include "pipeline/mips/dither.h"

#include <cmath>
#include "image/format.h"

namespace lintex {
namespace {

// Bayer's matrix: the bits of x ^ y and y, interleaved and reversed.
double Threshold(size_t x, size_t y) {
  size_t rank = 0;
  for (int bit = 0; bit < 4; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (static_cast<double>(rank) + 0.5) / 256;
}

}  // namespace

void Dither(Format format, int y, const kernels::ConstPlanes& in, const kernels::Planes& out, size_t width) {
  const FormatInfo& info = InfoOf(format);
  for (size_t x = 0; x < width; ++x) {
    const std::array<float, 3> rgb = {in[0][x], in[1][x], in[2][x]};
    const double threshold = Threshold(x, static_cast<size_t>(y));
    for (size_t c = 0; c < 3; ++c) {
      const double step = info.StepAt(rgb, c);
      out[c][x] = static_cast<float>(std::floor(rgb[c] / step + threshold) * step);
    }
  }
}

}  // namespace lintex
