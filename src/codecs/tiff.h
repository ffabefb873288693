// TIFF. Files are read by helper/programs/tiff_reader.cc, in a process of its own.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

// One 2D picture of u8, u16, f16 or f32 with 1, 3 or 4 channels, deflated: strips, or tiles if it has mips.
// Color gets an ICC profile where one can hold its curve. A file past 4 GiB is a BigTIFF.
Bytes EncodeTiff(const Texture& texture);

// The same, as maketx writes it for OpenImageIO's texture system: always in tiles, and with a fingerprint and
// the average color.
Bytes EncodeTx(const Texture& texture);

bool IsTiff(ByteView bytes);
DecodedSize EstimateTiffSize(ByteView bytes);

}  // namespace lintex
