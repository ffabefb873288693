// PNG, third edition.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

inline constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1a\n";

// The keyword of the tEXt chunk that says what PNG has no field for, as "key=value" words.
inline constexpr std::string_view kPngKeyword = "lintex";

// Palettes and tRNS are expanded, and depths below 8 are scaled to 8.
SourceImage DecodePng(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimatePngSize(ByteView bytes);
// Null for a file that is interlaced or must be expanded, and in a build without ISA-L.
std::unique_ptr<RowDecoder> OpenPngRows(ByteView bytes, const DecodeOptions& options);

// Takes 8 or 16 bits. `chunks`, whole and with their checksums, go before the pixels.
Bytes EncodePng(const Image& image, ByteView chunks = {});
// One level in u8 or u16, tagged with what it holds.
Bytes EncodePng(const Texture& texture);

void AppendPngChunk(Bytes& out, std::string_view type, ByteView data);

}  // namespace lintex
