// The one place that picks the encoder and the decoder of a block format.
#pragma once

#include <optional>

#include "blocks/astc.h"
#include "image/format.h"

namespace lintex::blocks {

// Texels are RGBA of the format's DecodedType, block after block, and row by row inside a block. Serves one
// thread, and for ASTC takes milliseconds to make.
class BlockCodec {
 public:
  // Without a quality it only decodes.
  explicit BlockCodec(const TexelFormat& format, std::optional<Quality> quality = std::nullopt,
                      Simd simd = Simd::kAuto, double rdo = 0);

  size_t DecodedBlockBytes() const;

  // Not for ETC1S, whose blocks depend on the whole texture.
  void Encode(const uint8_t* rgba, size_t count, uint8_t* bits);
  void Decode(const uint8_t* bits, size_t count, uint8_t* rgba);

  // How many of the blocks are reserved or illegal encodings, which decode to black or magenta. `rgba` is
  // what Decode made of them.
  size_t CountIllegal(const uint8_t* bits, size_t count, const uint8_t* rgba);

 private:
  TexelFormat format_;
  Quality quality_;
  Simd simd_;
  double rdo_;
  std::optional<AstcCodec> astc_;
};

}  // namespace lintex::blocks
