#include "pipeline/recipe/premultiplied.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"

namespace lintex {
namespace {

struct AlphaCounts {
  uint64_t partial = 0;  // Texels that can tell: translucent, and not black.
  uint64_t above = 0;    // Those of them whose color is above their alpha.
  uint64_t clear = 0;
  uint64_t emitting = 0;
  bool emits_far_from_edges = false;
};

// Rounding moves a value by a code. Block compression gives color far fewer steps than alpha, so along the
// edge of a sprite it moves some by a sixth of the range; scaled light puts white a quarter of the range
// above an alpha of 0.5.
float NoiseOf(const SourceImage& source) {
  return source.is_lossy ? 0.08F : IsFloat(source.pixels.layout().type) ? 1e-3F : 1.5F / 255;
}

// Whether compression cannot have carried color here from a texel that shows.
bool IsFarFromEdges(const SourceImage& source, int x, int y) {
  const Image& image = source.pixels;
  const int reach = (source.stored_format ? source.stored_format->block_width : 16) - 1;
  for (int row = std::max(y - reach, 0); row <= std::min(y + reach, image.height() - 1); ++row) {
    for (int column = std::max(x - reach, 0); column <= std::min(x + reach, image.width() - 1); ++column) {
      if (image.At(column, row)[3] != 0) return false;
    }
  }
  return true;
}

void CountAlphaRow(const SourceImage& source, int y, AlphaCounts& counts) {
  const Image& image = source.pixels;
  const float noise = NoiseOf(source);
  for (int x = 0; x < image.width(); ++x) {
    const Rgba texel = image.At(x, y);
    const float color = std::max({texel[0], texel[1], texel[2]});
    if (texel[3] == 0) {
      ++counts.clear;
      if (color <= 2 * noise) continue;
      ++counts.emitting;
      counts.emits_far_from_edges =
          counts.emits_far_from_edges || !source.is_lossy || IsFarFromEdges(source, x, y);
    } else if (texel[3] < 0.9F && color > 0) {
      ++counts.partial;
      counts.above += color > texel[3] + noise ? 1 : 0;
    }
  }
}

}  // namespace

PremultipliedEvidence ExaminePremultiplied(const SourceImage& source) {
  constexpr int kRowsAtOnce = 128;
  const Image& image = source.pixels;
  std::vector<AlphaCounts> bands(static_cast<size_t>(DivideUp(image.height(), kRowsAtOnce)));
  ParallelFor(bands.size(), [&](size_t band) {
    const int top = static_cast<int>(band) * kRowsAtOnce;
    for (int y = top; y < std::min(top + kRowsAtOnce, image.height()); ++y)
      CountAlphaRow(source, y, bands[band]);
  });
  AlphaCounts all;
  for (const AlphaCounts& band : bands)
    all = {all.partial + band.partial, all.above + band.above, all.clear + band.clear,
           all.emitting + band.emitting, all.emits_far_from_edges || band.emits_far_from_edges};

  const auto share = [](uint64_t part, uint64_t whole) {
    return static_cast<double>(part) / static_cast<double>(std::max<uint64_t>(whole, 1));
  };
  const double above = share(all.above, all.partial);
  // A few odd texels do not switch the whole file. Within a factor of two of the threshold it is a close
  // call.
  const double threshold = source.is_lossy ? 0.3 : 0.1;
  // In a block on a sprite's edge, clear texels take some of their neighbors' color.
  const bool emits = all.emits_far_from_edges || share(all.emitting, all.clear) > 0.1;
  return {.suggests_light = above > threshold,
          .is_close = above > threshold / 2 && above < 2 * threshold,
          .emitting = emits ? all.emitting : 0,
          .exceeds_alpha = above > threshold / 2};
}

}  // namespace lintex
