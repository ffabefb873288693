// Decoding ETC2 and EAC, by the Khronos Data Format Specification. Every pattern of bits is a legal block.
#pragma once

#include "blocks/texels.h"

namespace lintex::blocks::etc {

ByteBlock DecodeRgb(const uint8_t* bits);
ByteBlock DecodePunchthrough(const uint8_t* bits);  // RGB with one bit of alpha.
ByteBlock DecodeRgba(const uint8_t* bits);

// One or two channels of 11 bits: widened to 16, or as floats in -1..1.
WordBlock DecodeEac(const uint8_t* bits, int channels);
FloatBlock DecodeSignedEac(const uint8_t* bits, int channels);

}  // namespace lintex::blocks::etc
