// JPEG, on libjpeg-turbo.
#pragma once

#include "codecs/decode.h"
#include "image/texture.h"

namespace lintex {

inline constexpr int kLargestJpegSide = 65500;
inline constexpr int kJpegLabelMarker = 0xEF;  // APP15. Editors would keep a comment, and drop this.

bool IsJpeg(ByteView bytes);

// 8-bit gray or RGB; CMYK is converted. Damage that would leave texels wrong or missing is an error.
SourceImage DecodeJpeg(ByteView bytes, const DecodeOptions& options);

// Null for a progressive file, and for CMYK.
std::unique_ptr<RowDecoder> OpenJpegRows(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimateJpegSize(ByteView bytes);

// One 2D picture of u8 with 1 or 3 channels: baseline, with the chroma at full size.
Bytes EncodeJpeg(const Texture& texture, Fidelity fidelity);

}  // namespace lintex
