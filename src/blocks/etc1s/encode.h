#pragma once

#include <span>
#include <vector>

#include "blocks/etc1s/block.h"
#include "lintex/types.h"

namespace lintex::blocks::etc1s {

// What the red, green and blue of the blocks are. Error in the brightness of color counts more than that in
// its hue. Alpha comes as gray, and a block that is all opaque or all clear stays so exactly.
enum class Content { kColor, kData, kAlpha };

// In blocks.
struct PictureSize {
  size_t columns;
  size_t rows;
};

// Encodes all pictures of a texture, whose blocks follow each other in `sources`. The results share few
// enough endpoints and selectors that those of color and alpha together fit BasisLZ, and are chosen to be
// cheap in it.
std::vector<Block> Encode(std::vector<ByteBlock> sources, std::span<const PictureSize> pictures,
                          Content content, Quality quality, Simd simd);

}  // namespace lintex::blocks::etc1s
