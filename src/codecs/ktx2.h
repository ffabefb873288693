// KTX2 files (KTX File Format Specification 2.0).
#pragma once

#include "codecs/decode.h"
#include "codecs/file_layout.h"
#include "image/texture.h"

namespace lintex {

bool IsKtx2(ByteView bytes);
SourceImage DecodeKtx2(ByteView bytes, const DecodeOptions& options);
// All that DecodeKtx2 gives but the pixels.
SourceImage DescribeKtx2(ByteView bytes);
DecodedSize EstimateKtx2Size(ByteView bytes);

// The header of a file without supercompression, and the place of each picture. Throws for a format that
// Vulkan lacks.
FileLayout LayOutKtx2(const TextureInfo& info);

// A whole file with each level compressed by Zstandard. The bytes do not depend on the number of threads.
Bytes EncodeKtx2Zstd(const Texture& texture);
// A whole file of ETC1S blocks, coded with BasisLZ: two codebooks, and Huffman codes that refer to them.
Bytes EncodeKtx2BasisLz(const Texture& texture);

}  // namespace lintex
