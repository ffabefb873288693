// JPEG, on libjpeg-turbo.
#pragma once

#include "codecs/decode.h"

namespace lintex {

bool IsJpeg(ByteView bytes);

// 8-bit gray or RGB; CMYK is converted. Damage that would leave texels wrong or missing is an error.
SourceImage DecodeJpeg(ByteView bytes, const DecodeOptions& options);

// Null for a progressive file, and for CMYK.
std::unique_ptr<RowDecoder> OpenJpegRows(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimateJpegSize(ByteView bytes);

}  // namespace lintex
