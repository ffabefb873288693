// Exact facts about all the texels of an image. Each stops at the first texel that says otherwise.
#pragma once

#include "image/image.h"

namespace lintex {

// An image without an alpha channel has an alpha of 1.
bool AlphaIsEverywhere(const Image& image, float alpha);

bool AlphaIsZeroOrOne(const Image& image);

// Red, green and blue are equal.
bool IsGrayEverywhere(const Image& image);

bool BlueIsEverywhere(const Image& image, float blue);

}  // namespace lintex
