// The only way into stb_image and stb_image_write.
#pragma once

#include "image/image.h"

namespace lintex {

// Decodes the TGA, BMP or HDR file that `header` and `body` make together, to 8 bits or, for HDR, floats.
// stb_image pads short files and misreads unusual headers, both without a word. So callers check that the
// body is whole, and give it a plain header of their own making.
Image DecodeWithStb(ByteView header, ByteView body);

// Run-length encoded. `texels` are rows from the top, with no gaps.
Bytes EncodeTgaWithStb(int width, int height, int channels, const uint8_t* texels);
Bytes EncodeHdrWithStb(int width, int height, const float* rgb);

}  // namespace lintex
