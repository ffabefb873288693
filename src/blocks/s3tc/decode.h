// Decoders of BC1 to BC5 (S3TC and RGTC). Channels that a format lacks are 0, and alpha 1.
//
// Hardware differs by a code in the values between the endpoints. These round down, as Mesa, FFmpeg and
// Pillow do.
#pragma once

#include "blocks/texels.h"

namespace lintex::blocks::s3tc {

// The word of color. Only BC1 has the second mode: three colors and transparent black.
ByteBlock DecodeColors(const uint8_t* bits, bool has_second_mode);

ByteBlock DecodeBc1(const uint8_t* bits);
ByteBlock DecodeBc2(const uint8_t* bits);
ByteBlock DecodeBc3(const uint8_t* bits);
ByteBlock DecodeBc4(const uint8_t* bits);
ByteBlock DecodeBc5(const uint8_t* bits);

// To -1..1, unrounded.
FloatBlock DecodeBc4Signed(const uint8_t* bits);
FloatBlock DecodeBc5Signed(const uint8_t* bits);

}  // namespace lintex::blocks::s3tc
