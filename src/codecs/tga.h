// Truevision TGA, on stb_image and stb_image_write. The format has no signature.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

// Every kind of TGA, upright and at 8 bits. Alpha is left as stored, even where it is all zero.
SourceImage DecodeTga(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimateTgaSize(ByteView bytes);

// One 2D picture of u8 with 1, 3 or 4 channels, with an extension area that gives its gamma and alpha type.
Bytes EncodeTga(const Texture& texture);

}  // namespace lintex
