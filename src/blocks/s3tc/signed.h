// Signed BC4 and BC5 are made from bytes with a bias: -1, 0 and 1 are 1, 128 and 255. That is the signed code
// plus 128, so each step of one is a step of the other, and the encoders and the measure of error for
// unsigned bytes serve both.
#pragma once

#include <span>

#include "blocks/texels.h"

namespace lintex::blocks::s3tc {

// A value of -1 to 1 times the first, plus the second, is its byte over 255.
inline constexpr float kSignedScale = 127.0F / 255;
inline constexpr float kSignedOffset = 128.0F / 255;
inline constexpr int kLeastBiasedByte = 1;
inline constexpr size_t kWordBytes = 8;  // Of one channel of a block.

// Turns words of one channel whose endpoints have the bias into signed ones, or back.
void FlipSigns(std::span<uint8_t> words);

// The bytes that are nearest to what a signed block of one or two channels holds.
ByteBlock DecodeBiased(const uint8_t* bits, int channels);

}  // namespace lintex::blocks::s3tc
