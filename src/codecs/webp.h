// WebP. libwebp reads and writes the pictures in a reader program; the chunks around them are handled here.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

inline constexpr int kLargestWebpSide = 16383;
// It holds lintex's label. An editor drops a chunk that it does not know, so its presence marks lintex's own
// files.
inline constexpr const char* kWebpLabelChunk = "LNTX";

bool IsWebp(ByteView bytes);
DecodedSize EstimateWebpSize(ByteView bytes);

// One 2D picture of u8 with 3 or 4 channels. The color under clear texels is kept, since filtering reads it.
Bytes EncodeWebp(const Texture& texture, Fidelity fidelity, Quality effort, const Helper& helper);

}  // namespace lintex
