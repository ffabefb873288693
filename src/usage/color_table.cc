#include "usage/color_table.h"

#include <cmath>

#include "image/pixel_facts.h"

namespace lintex {
namespace {

constexpr int kFewestEntries = 8;  // Along one axis.

// `at` gives the entry for indices of red, green and blue. A grade may bend the colors, but each still
// follows its own index from one end to the other. Engines disagree on which way green runs, and on whether
// it or blue picks the slice.
template <typename At>
bool FollowsItsAxes(int size, const At& at) {
  constexpr float kLeastRise = 0.3F;
  const int last = size - 1;
  const auto rise = [&](int channel, int red, int row, int slice) {
    return std::abs(at(red, row, slice)[channel] - at(0, 0, 0)[channel]) > kLeastRise;
  };
  if (!(rise(1, 0, last, 0) && rise(2, 0, 0, last)) && !(rise(2, 0, last, 0) && rise(1, 0, 0, last)))
    return false;
  // Red starts again in each row and each slice, which no picture does by chance.
  const float halfway = at(size / 2, 0, 0)[0];
  if (at(0, 1, 0)[0] >= halfway || at(0, 0, 1)[0] >= halfway) return false;
  for (int slice = 0; slice < size; ++slice) {
    const auto red = [&](int index) { return at(index, 0, slice)[0]; };
    const float middle = red(size / 2);
    if (!(red(last) - red(0) > kLeastRise / 2 && middle > red(0) && middle <= red(last))) return false;
  }
  return true;
}

}  // namespace

bool IsColorTable(const SourceImage& source) {
  const Image& image = source.pixels;
  const int width = image.width();
  const int64_t texels = int64_t{width} * image.height();
  int size = kFewestEntries;
  while (int64_t{size} * size * size < texels) ++size;
  if (int64_t{size} * size * size != texels || width % size != 0 || image.height() % size != 0) return false;
  if (!IsAlwaysHeld({width, image.height()})) return false;
  const int across = width / size;
  const auto in_slices = [&](int red, int row, int slice) {
    return image.At(slice % across * size + red, slice / across * size + row);
  };
  const auto in_one_run = [&](int red, int row, int slice) {
    const int index = (slice * size + row) * size + red;
    return image.At(index % width, index / width);
  };
  return FollowsItsAxes(size, in_slices) || FollowsItsAxes(size, in_one_run);
}

}  // namespace lintex
