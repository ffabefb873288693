#include "usage/texel_sample.h"

#include <cmath>

#include "image/sample.h"

namespace lintex {
namespace {

bool IsColorTable(const Image& image) {
  const int n = image.height();
  if (n < 8 || image.width() != int64_t{n} * n) return false;
  const Rgba origin = image.At(0, 0);
  // Engines disagree on which way green runs.
  return image.At(n - 1, 0)[0] - origin[0] > 0.3F && std::abs(image.At(0, n - 1)[1] - origin[1]) > 0.3F &&
         image.At(n * (n - 1), 0)[2] - origin[2] > 0.3F && image.At(n - 1, 0)[0] - image.At(n, 0)[0] > 0.3F;
}

}  // namespace

TexelSample TakeSample(const SourceImage& source) {
  const Image& image = source.pixels;
  TexelSample sample{.width = image.width(),
                     .height = image.height(),
                     .layout = image.layout(),
                     .is_lossy = source.is_lossy,
                     .is_signed = source.is_signed,
                     .is_color_table = IsColorTable(image)};
  // The step grows with the image, so that a map looks alike at every resolution. It also reaches past the
  // 2x2 texels that share their chroma in a JPEG file.
  const int step = std::max(1, std::min(image.width(), image.height()) / 128);
  const std::vector<TexelPosition> positions = SamplePositions(image);
  const auto texels_at_offset = [&](int across, int down) {
    std::vector<TexelPosition> moved = positions;
    for (auto& [x, y] : moved) {
      x = std::min(x + across, image.width() - 1);
      y = std::min(y + down, image.height() - 1);
    }
    return FiniteTexels(image, moved);
  };
  sample.texels = FiniteTexels(image, positions);
  sample.right = texels_at_offset(step, 0);
  sample.below = texels_at_offset(0, step);

  constexpr int64_t kAlongEdge = 16;
  std::vector<TexelPosition> border;
  for (int64_t i = 0; i < kAlongEdge && !positions.empty(); ++i) {
    const auto x = static_cast<int>(i * image.width() / kAlongEdge);
    const auto y = static_cast<int>(i * image.height() / kAlongEdge);
    border.insert(border.end(), {{x, 0}, {x, image.height() - 1}, {0, y}, {image.width() - 1, y}});
  }
  sample.border = FiniteTexels(image, border);
  return sample;
}

}  // namespace lintex
