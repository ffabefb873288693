#pragma once

#include <cstdlib>

#include "codecs/decode.h"

namespace lintex::test {

// The body of a fuzz target for an image decoder, which may refuse its input but must keep its contract.
inline int FuzzDecoder(SourceImage (*decode)(ByteView, const DecodeOptions&), ByteView bytes) {
  try {
    // Small limits keep each run quick.
    const SourceImage image =
        decode(bytes, {.limits = {.side = 1024, .texels = 1 << 16}, .stored_mips = true});
    const Shape& shape = image.shape;
    if (image.pixels.width() != shape.width || image.pixels.height() != shape.height * shape.pictures()) {
      std::abort();
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

}  // namespace lintex::test
