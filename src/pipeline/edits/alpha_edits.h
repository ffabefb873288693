// Changes to a source's stored values that come before any row is read. All need an alpha channel.
#pragma once

#include "image/source_image.h"

namespace lintex {

// Gives each texel whose alpha is 0 the color of the nearest visible one in its picture.
void Bleed(Image& image, const Shape& shape);

// Divides an image's encoded color by its alpha, where that is not 0. `type` must hold the quotients: 16 bits
// clamp them to 1.
Image UnpremultiplyEncoded(const Image& image, SampleType type);

void MakeOpaque(Image& image);

}  // namespace lintex
