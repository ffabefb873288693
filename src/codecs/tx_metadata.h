// What maketx records in a texture's ImageDescription, for OpenImageIO's texture system.
#pragma once

#include <string>

#include "codecs/deflated_blocks.h"

namespace lintex {

// "oiio:SHA-1=... oiio:AverageColor=...", and oiio:ConstantColor where level 0 is one color. The texture
// system keeps one copy of files with the same fingerprint, and answers from the colors without reading a
// tile.
std::string MakeTxDescription(const Texture& texture, std::span<const DeflatedBlock> tiles);

// In upper-case hexadecimal.
std::string Sha1(ByteView message);

}  // namespace lintex
