// How a KTX 1 header names a texel format. The internal format says what the GPU keeps. Unless that is made
// of blocks, the bytes in the file are told by two more numbers, as glTexImage2D takes them: a format, which
// lists the channels, and a type.
#pragma once

#include "codecs/ktx/spec.h"
#include "image/format.h"

namespace lintex::ktx {

// Filament's cmgen gives the internal format R11F_G11F_B10F as the type too.
inline constexpr uint32_t kFilamentType = 0x8C3A;

// Its OpenGL number is the header's own, which may be an old or an unsized one. Throws for a format that
// cannot be read, with its name.
TexelFormat ReadPixelFormat(const Header& header);

// Sets the five numbers. `format` must have an OpenGL number.
void WritePixelFormat(const TexelFormat& format, Header& header);

// The size of the words whose bytes a file of the other endianness has swapped.
uint32_t WordBytes(const TexelFormat& format, const Header& header);

}  // namespace lintex::ktx
