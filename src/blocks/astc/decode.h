// Decoding ASTC blocks.
#pragma once

#include "blocks/astc/layout.h"

namespace lintex::blocks::astc {

// How a GPU turns the 16 bits that it has interpolated into a texel.
enum class Profile {
  kUnorm,      // To a half, as it does unless told otherwise. That is then rounded to a byte.
  kUnorm8,     // To the high byte, as under VK_EXT_astc_decode_mode.
  kSrgbUnorm,  // To the high byte, from endpoints that are widened in another way.
  kFloat,      // To a half. Only this one takes HDR blocks.
};

// Writes RGBA, row by row: halves under kFloat, else bytes. What is illegal becomes opaque magenta.
void Decode(const uint8_t* block, Footprint footprint, Profile profile, uint8_t* rgba);
// The same for a run of blocks, one after the other.
void Decode(std::span<const uint8_t> blocks, Footprint footprint, Profile profile, uint8_t* rgba);

// Whether the block is an illegal encoding, or holds HDR values that the profile does not take.
bool IsIllegal(const uint8_t* block, Footprint footprint, Profile profile);

// The half that an interpolated HDR value of 16 bits stands for.
uint16_t HalfOfLogarithm(int value);

}  // namespace lintex::blocks::astc
