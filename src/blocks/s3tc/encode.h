#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::s3tc {

// Writes the blocks as BC1 (opaque), BC3, BC4 (of red) or BC5 (of red and green).
void Encode(Format format, std::span<const ByteBlock> blocks, Quality quality, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::s3tc
