#pragma once

#include "blocks/error_sum.h"
#include "codecs/encode.h"

namespace lintex {

// How far a WebP or JPEG file is from the texture that it was made of.
VisibleError MeasureFile(ByteView file, const Texture& texture, const Visibility& visibility,
                         const Helper* helper);

}  // namespace lintex
