// Encoding ETC2 and EAC.
#pragma once

#include <span>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::etc {

enum class Alpha { kNone, kOneBit, kFull };

// Under one bit of alpha, texels with less become transparent black.
inline constexpr int kLeastOpaqueAlpha = 128;

// Writes 8 bytes for each block, or 16 with full alpha.
void EncodeEtc2(std::span<const ByteBlock> blocks, Alpha alpha, Quality quality, Simd simd, uint8_t* out);

// Writes 8 bytes of unsigned EAC for each of the first one or two channels of each block.
void EncodeEac(std::span<const WordBlock> blocks, int channels, Quality quality, Simd simd, uint8_t* out);

}  // namespace lintex::blocks::etc
