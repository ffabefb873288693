// The one place that picks the decoder of a block format.
#pragma once

#include "blocks/astc/decode.h"
#include "image/texture.h"

namespace lintex::blocks {

TexelFormat TexelFormatOf(const TextureInfo& stored);
astc::Profile AstcProfileOf(const TexelFormat& format);

// Texels are RGBA of the format's DecodedType, block after block, and row by row inside a block.
class BlockCodec {
 public:
  explicit BlockCodec(const TexelFormat& format) : format_(format) {}

  size_t DecodedBlockBytes() const;

  void Decode(const uint8_t* bits, size_t count, uint8_t* rgba) const;

  // How many of the blocks are reserved or illegal encodings, which decode to black or magenta. `rgba` is
  // what Decode made of them.
  size_t CountIllegal(const uint8_t* bits, size_t count, const uint8_t* rgba) const;

 private:
  TexelFormat format_;
};

}  // namespace lintex::blocks
