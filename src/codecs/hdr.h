// Radiance HDR (RGBE), on stb_image and stb_image_write.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

bool IsHdr(ByteView bytes);

// f32 RGB, upright. The values are those stored: an EXPOSURE line is reported and not undone.
SourceImage DecodeHdr(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimateHdrSize(ByteView bytes);

// One 2D picture of f32 RGB, rounded to the nearest value that the format has.
Bytes EncodeHdr(const Texture& texture);

}  // namespace lintex
