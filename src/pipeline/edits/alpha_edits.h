// Changes to a source's stored values that come before any row is read. All need an alpha channel.
#pragma once

#include "image/source_image.h"

namespace lintex {

// Gives each texel whose alpha is 0 the color of the nearest visible one in its picture.
void Bleed(SourceImage& source);

// Divides an integer image's encoded color by its alpha. The result has 16 bits, to hold the quotients.
Image UnpremultiplyEncoded(const Image& image);

void MakeOpaque(Image& image);

}  // namespace lintex
