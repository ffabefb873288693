#pragma once

#include "image/texture.h"

namespace lintex {

// One level of a texture of u8 or f16, stretched to that size as a GPU samples it: bilinearly between the
// texels' centers, with clamped edges. It mixes the stored values, whatever their curve, and each picture by
// itself.
Texture EnlargeBilinearly(const Texture& texture, int level, Size size);

}  // namespace lintex
