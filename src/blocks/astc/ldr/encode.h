// Encoding ASTC blocks of low dynamic range.
#pragma once

#include <span>

#include "blocks/astc/decode.h"
#include "blocks/astc/ldr/effort.h"

namespace lintex::blocks::astc {

// `rgba` holds whole blocks, row by row inside each. The profile is kUnorm or kSrgbUnorm. Flat blocks come
// out exact, opaque blocks opaque, and gray blocks gray.
void Encode(std::span<const uint8_t> rgba, Footprint footprint, Profile profile, const Effort& effort,
            Simd simd, uint8_t* out);

}  // namespace lintex::blocks::astc
