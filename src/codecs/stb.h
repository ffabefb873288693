// The only way into stb_image and stb_image_write.
//
// stb does the work on each texel of BMP, TGA and HDR files: run lengths, bit masks, row order and RGBE. It
// cannot be given more. It tells nothing of gamma, primaries, profiles or the kind of alpha, takes a
// truncated file for a whole one, and gets several legal variants wrong, each of which its caller names. So
// bmp.cc, tga.cc and hdr.cc read the headers. Without stb they would need those loops as well.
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
