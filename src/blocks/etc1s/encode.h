#pragma once

#include <span>

#include "blocks/etc1s/block.h"
#include "blocks/settings.h"

namespace lintex::blocks::etc1s {

// What the red, green and blue of the blocks are. Error in the brightness of color counts more than that in
// its hue. Alpha comes as gray, and a block that is all opaque or all clear stays so exactly.
enum class Content { kColor, kData, kAlpha };

// Encodes all pictures of a texture, whose blocks follow each other in `sources` and are overwritten. Writes
// a Block of color for each, and with `has_alpha` one of alpha after it. The results share few enough
// endpoints and selectors to fit BasisLZ, and are chosen to be cheap in it.
void Encode(std::span<ByteBlock> sources, std::span<const PictureSize> pictures, Content content,
            bool has_alpha, const EncodeSettings& settings, uint8_t* out);

}  // namespace lintex::blocks::etc1s
