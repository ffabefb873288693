// What EXR and TIFF output share: the levels of a picture cut into strips or tiles, each a zlib stream.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "image/texture.h"

namespace lintex {

// The side of the tiles of a mip chain, which is what renderers' texture caches are tuned for.
inline constexpr int kTileSide = 64;

struct DeflatedBlock {
  int level = 0;
  int x = 0;  // In texels, and clipped to the level.
  int y = 0;
  int width = 0;
  int height = 0;
  size_t plain_size = 0;
  Bytes deflated;

  const uint8_t* Row(const Texture& texture, int row) const {
    return texture.levels[level].data() + (y + row) * texture.info.RowBytes(level) +
           x * texture.info.BlockBytes();
  }
};

// Fills `plain` with the bytes to compress. Called from several threads.
using BlockFiller = std::function<void(const DeflatedBlock& block, Bytes& plain)>;

// Strips of `strip_rows`, or without it tiles; by level, then row, then column. They are
// compressed in parallel, at libdeflate's level `effort`, each independently of the others.
std::vector<DeflatedBlock> DeflateBlocks(const TextureInfo& info, std::optional<int> strip_rows, int effort,
                                         const BlockFiller& fill);

// The value of the "wrapmodes" attribute that renderers read from both formats.
std::string_view WrapModes(Wrap wrap);

}  // namespace lintex
