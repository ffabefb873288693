// PBM, PGM and PPM, binary or text, and PFM. Not on stb_image, which ignores a file's largest value and
// swaps the bytes of 16-bit samples.
#pragma once

#include "codecs/decode.h"

namespace lintex {

bool IsPnm(ByteView bytes);

// Integer samples are scaled so that the file's largest value is the largest code of 8 or 16 bits.
SourceImage DecodePnm(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimatePnmSize(ByteView bytes);

}  // namespace lintex
