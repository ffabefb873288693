// Taking the texels of blocks out of a plain texture, and putting them back.
#pragma once

#include <vector>

#include "blocks/texels.h"
#include "image/texture.h"

namespace lintex::blocks {

// Consecutive blocks of a level: the unit of work. Where runs are cut depends on the texture alone, so errors
// are summed in the same order on any number of threads.
struct BlockRun {
  static constexpr size_t kUsualBlocks = 1024;

  int level;
  size_t first;
  size_t count;
};

// Where a block lies in its level, and how much of it is inside the picture.
struct BlockArea {
  size_t first_texel;
  int x;
  int y;  // In its picture.
  int width;
  int height;
};

size_t BlockCount(const Shape& shape, Footprint footprint);

// Runs of the usual length over the first `levels` levels.
std::vector<BlockRun> RunsOf(const Shape& shape, int levels, Footprint footprint);

// Calls `visit` with the area of each block of the run. `shape` is that of its level.
template <typename Visit>
void ForEachArea(Footprint footprint, const Shape& shape, const BlockRun& run, const Visit& visit) {
  const size_t columns = DivideUp(shape.width, footprint.width),
               rows = DivideUp(shape.height, footprint.height);
  for (size_t block = run.first, end = run.first + run.count; block < end;) {
    const auto y = static_cast<int>(block / columns % rows) * footprint.height;
    const size_t row = (block / columns / rows * shape.height + y) * shape.width;
    for (auto x = static_cast<int>(block % columns) * footprint.width; x < shape.width && block < end;
         x += footprint.width, ++block) {
      visit(BlockArea{row + x, x, y, std::min(footprint.width, shape.width - x),
                      std::min(footprint.height, shape.height - y)});
    }
  }
}

// Of an RGBA texel of a plain texture, which is kU8, kU16 or kF16.
size_t RgbaBytes(const TextureInfo& plain);

// Copies the blocks of a run to `rgba`, one after the other. `plain` has one channel (gray) or four. Edge
// blocks repeat their last texels. Of halves, NaN and negative values become 0 and infinity the largest.
void Gather(const Texture& plain, Footprint footprint, const BlockRun& run, uint8_t* rgba);

// The reverse, into a texture with four channels.
void PutBack(const uint8_t* rgba, Footprint footprint, const BlockRun& run, Texture& plain);

}  // namespace lintex::blocks
