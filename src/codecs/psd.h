// Photoshop's PSD and PSB: the composite picture that the file stores beside its layers. Not on OpenImageIO,
// which aborts on some files and takes any alpha channel for transparency, changing the colors under it.
#pragma once

#include "codecs/decode.h"

namespace lintex {

bool IsPsd(ByteView bytes);

// At the file's depth, with straight alpha: the document's transparency, or else its first alpha channel.
// Spot inks are dropped, with a warning.
SourceImage DecodePsd(ByteView bytes, const DecodeOptions& options);

DecodedSize EstimatePsdSize(ByteView bytes);

}  // namespace lintex
