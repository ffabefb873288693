#include "pipeline/edits/alpha_edits.h"

#include "base/parallel.h"

namespace lintex {
namespace {

// A city-block distance transform in two sweeps, which carries colors along with the distances.
void BleedPicture(Image& image, int top, int height) {
  const int width = image.width();
  const PixelLayout layout = image.layout();
  const size_t color_bytes = layout.bytes() - SampleBytes(layout.type);
  constexpr uint32_t kFar = UINT32_MAX - 1;
  std::vector<uint32_t> distances(static_cast<size_t>(width) * height);
  const auto distance = [&](int x, int y) -> uint32_t& {
    return distances[static_cast<size_t>(y) * width + x];
  };
  const auto texel = [&](int x, int y) { return image.Row(top + y) + x * layout.bytes(); };
  const auto offer = [&](int x, int y, int from_x, int from_y) {
    if (from_x < 0 || from_x == width || from_y < 0 || from_y == height ||
        distance(from_x, from_y) + 1 >= distance(x, y))
      return;
    distance(x, y) = distance(from_x, from_y) + 1;
    std::copy_n(texel(from_x, from_y), color_bytes, texel(x, y));
  };
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if (LoadSample(texel(x, y) + color_bytes, layout.type) > 0) continue;
      distance(x, y) = kFar;
      offer(x, y, x - 1, y);
      offer(x, y, x, y - 1);
    }
  }
  for (int y = height - 1; y >= 0; --y) {
    for (int x = width - 1; x >= 0; --x) {
      offer(x, y, x + 1, y);
      offer(x, y, x, y + 1);
    }
  }
}

}  // namespace

void Bleed(Image& image, const Shape& shape) {
  image = std::move(image).Unshared();
  const int height = shape.height;
  ParallelFor(static_cast<size_t>(shape.pictures()),
              [&](size_t picture) { BleedPicture(image, static_cast<int>(picture) * height, height); });
}

Image UnpremultiplyEncoded(const Image& image, SampleType type) {
  Image straight(image.width(), image.height(), {type, image.layout().channels});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      for (size_t c = 0; c < 3 && texel[3] > 0; ++c) texel[c] /= texel[3];
      straight.Set(x, y, texel);
    }
  }
  return straight;
}

void MakeOpaque(Image& image) {
  image = std::move(image).Unshared();
  const PixelLayout layout = image.layout();
  for (int y = 0; y < image.height(); ++y) {
    for (size_t end = layout.bytes(); end <= image.row_bytes(); end += layout.bytes())
      StoreSample(image.Row(y) + end - SampleBytes(layout.type), layout.type, 1);
  }
}

}  // namespace lintex
