// Arm's .astc files: a header of 16 bytes, and the blocks of one level. They say nothing of curves or alpha.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

bool IsAstcFile(ByteView bytes);
SourceImage DecodeAstcFile(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimateAstcFileSize(ByteView bytes);

// Of one flat picture in an ASTC format.
Bytes EncodeAstcFile(const Texture& texture);

// Neither these files nor KTX 1 say whether ASTC is HDR. Returns the HDR form of `format` if it is UNORM ASTC
// and one of the blocks needs that, and else `format`.
TexelFormat AstcFormatOfBlocks(const TexelFormat& format, ByteView blocks);

}  // namespace lintex
