#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::s3tc {

// BC4 keeps red, and BC5 red and green. In kBc1WithAlpha, texels with alpha below 128 become transparent
// black. The signed forms take bytes with the bias of signed.h.
enum class Variant { kBc1, kBc1WithAlpha, kBc2, kBc3, kBc4, kBc5, kBc4Signed, kBc5Signed };

void Encode(Variant variant, std::span<const ByteBlock> blocks, Quality quality, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::s3tc
