// Rate-distortion optimization of BC1 to BC7, for an LZ coder such as Zstandard.
//
// The blocks of a window are gone through in file order. Each word may become a copy of an earlier one, take
// an earlier word's endpoints with indices of its own, take its indices with endpoints of its own, or take
// the two from different words. It does so where each bit that this saves adds less than lambda of squared
// error.
#pragma once

#include "blocks/encoders.h"

namespace lintex::blocks::rdo {

// `bits` has an encoding of each distinct block of `window`, which this may replace. Alpha that is only
// opaque and clear in a block gets no more error than it has.
void Optimize(const SourceBlocks& window, const EncodeSettings& settings, uint8_t* bits);

}  // namespace lintex::blocks::rdo
