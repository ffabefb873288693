// Changes to a source's stored values that come before any row is read. Both need an alpha channel.
#pragma once

#include "image/source_image.h"

namespace lintex {

// Gives each texel whose alpha is 0 the color of the nearest visible one in its picture.
void Bleed(SourceImage& source);

// Divides an integer image's encoded color by its alpha. The result has 16 bits, to hold the quotients.
Image UnpremultiplyEncoded(const Image& image);

// Whether the alpha channel is only the fourth byte of a TGA or BMP texel. If so, adds a warning.
bool AlphaIsPadding(const SourceImage& source, std::vector<Finding>& findings);

// The image must have an alpha channel.
void MakeOpaque(Image& image);

}  // namespace lintex
