// Blocks and texels for trying ASTC. Texels are RGBA, block after block.
#pragma once

#include "base/bytes.h"
#include "blocks/astc/decode.h"

namespace lintex::test {

// In the order of Vulkan's and OpenGL's numbers.
std::vector<blocks::Footprint> AstcFootprints();

// Random bits, with some flat blocks among them. Most random bits are illegal, so nine in ten are chosen to
// be legal in the profile. Under kSrgbUnorm the tenth is left as it comes; else it is legal too.
Bytes RandomAstcBlocks(blocks::Footprint footprint, int count, blocks::astc::Profile profile);

// Slopes, edges and grain, of which some are opaque or gray. They lead an encoder to each kind of block.
Bytes VariedAstcTexels(blocks::Footprint footprint, int count);

Bytes DecodedAstc(ByteView bits, blocks::Footprint footprint, blocks::astc::Profile profile);

}  // namespace lintex::test
