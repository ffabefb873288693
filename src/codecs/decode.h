// From a file's bytes to its pixels, whatever the format.
#pragma once

#include <string_view>

#include "image/source_image.h"

namespace lintex {

struct DecodeOptions {
  Limits limits;
  Simd simd = Simd::kAuto;
  bool stored_mips = false;  // Also decode the further levels of a DDS or KTX2 file.
};

// Whether files with this extension (lower case, with its dot) are taken from a folder.
bool IsImageExtension(std::string_view extension);

// Tells the format by content, or by `extension` where the format has no signature. Throws the cause.
SourceImage DecodeImage(ByteView bytes, std::string_view extension, const DecodeOptions& options);

struct DecodedSize {
  uint64_t texels = 0;
  uint64_t texel_bytes = 0;  // With what the decoder holds beside the result.

  uint64_t bytes() const { return texels * texel_bytes; }
};

// About how much memory DecodeImage will take, from the header alone. Zero if that does not tell.
DecodedSize EstimateDecodedSize(ByteView bytes, std::string_view extension);

}  // namespace lintex
