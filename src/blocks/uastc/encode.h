#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::uastc {

// Writes 16 bytes for each block, with the least squared error over RGBA that it finds. An `rdo` above 0
// takes on error to make blocks repeat parts of those before them, which Zstandard then removes. Where each
// texel of a block is opaque or clear, it stays so exactly.
void Encode(std::span<const ByteBlock> blocks, Quality quality, double rdo, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::uastc
