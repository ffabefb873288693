// Encoding HDR ASTC.
#pragma once

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::astc_hdr {

// Writes 16 bytes for each of `count` blocks of RGBA halves, which must be finite and have no sign bit. The
// blocks are square, with a side of 4 or 6.
void Encode(const uint8_t* rgba, size_t count, int side, Quality quality, uint8_t* out);

}  // namespace lintex::blocks::astc_hdr
