// OpenEXR. Files are read by helper/programs/exr_reader.cc, in a process of its own.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

// One 2D picture of f16 or f32 with 1, 3 or 4 channels, ZIP-compressed: scan lines, or tiles if it has mips.
Bytes EncodeExr(const Texture& texture);

bool IsExr(ByteView bytes);
DecodedSize EstimateExrSize(ByteView bytes);

}  // namespace lintex
