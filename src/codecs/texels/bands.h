// From one row of stored texels or blocks to RGBA.
#pragma once

#include <functional>

#include "image/format.h"

namespace lintex {

// Fills `rgba` with block_height rows of `width` texels of its DecodedType. The width is a whole number
// of blocks. Channels that the format lacks are left undefined. Returns how many blocks were illegal.
using BandDecoder = std::function<size_t(const uint8_t* stored, int width, uint8_t* rgba)>;

// The result serves one thread at a time.
BandDecoder MakeBandDecoder(const TexelFormat& format);

}  // namespace lintex
