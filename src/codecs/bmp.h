// Windows and OS/2 bitmaps, on stb_image.
#pragma once

#include "codecs/decode.h"

namespace lintex {

bool IsBmp(ByteView bytes);

// Upright, at 8 bits. The spare byte of a 32-bit file without masks is alpha, unless it is zero everywhere.
SourceImage DecodeBmp(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimateBmpSize(ByteView bytes);

}  // namespace lintex
