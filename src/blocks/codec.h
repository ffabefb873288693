// The one place that picks the decoder of a block format.
#pragma once

#include <optional>

#include "blocks/astc.h"
#include "image/texture.h"

namespace lintex::blocks {

TexelFormat TexelFormatOf(const TextureInfo& stored);
AstcFormat AstcFormatOf(const TexelFormat& format);

// Texels are RGBA of the format's DecodedType, block after block, and row by row inside a block. Serves one
// thread, and for ASTC takes milliseconds to make.
class BlockCodec {
 public:
  explicit BlockCodec(const TexelFormat& format);

  size_t DecodedBlockBytes() const;

  void Decode(const uint8_t* bits, size_t count, uint8_t* rgba);

  // How many of the blocks are reserved or illegal encodings, which decode to black or magenta. `rgba` is
  // what Decode made of them.
  size_t CountIllegal(const uint8_t* bits, size_t count, const uint8_t* rgba);

 private:
  TexelFormat format_;
  std::optional<AstcCodec> astc_;
};

}  // namespace lintex::blocks
