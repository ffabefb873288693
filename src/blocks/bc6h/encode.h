#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::bc6h {

// Writes 16 bytes of unsigned BC6H for each block. The halves must be finite and have no sign bit.
void Encode(std::span<const HalfBlock> blocks, Quality quality, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::bc6h
