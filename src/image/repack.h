#pragma once

#include "image/texture.h"

namespace lintex {

// Stores a texture as `format`. A block or packed texture must have its layout already. A plain one loses the
// channels that `format` lacks, and from u8 is rounded to fields of fewer bits.
Texture Repack(Texture texture, const TexelFormat& format);

}  // namespace lintex
