// From one row of stored texels or blocks to RGBA.
#pragma once

#include <functional>

#include "codecs/texels/texel_format.h"

namespace lintex {

// The narrowest type that loses nothing of the format.
SampleType SampleTypeOf(const TexelFormat& format);

// Fills `rgba` with block_height rows of `width` texels of SampleTypeOf(format). The width is a whole number
// of blocks. Channels that the format lacks are left undefined.
using BandDecoder = std::function<void(const uint8_t* stored, int width, uint8_t* rgba)>;

// The result serves one thread at a time.
BandDecoder MakeBandDecoder(const TexelFormat& format);

}  // namespace lintex
