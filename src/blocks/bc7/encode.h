#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::bc7 {

// Writes 16 bytes for each block, with the least squared error over RGBA that it finds. Where alpha is 255
// throughout a block, or 0, it stays so exactly.
void Encode(std::span<const ByteBlock> blocks, Quality quality, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::bc7
