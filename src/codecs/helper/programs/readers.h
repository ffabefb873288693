// The decoders of the lintex-read program. Each returns the file's first picture, with no gap between rows
// and its values untouched, or throws the cause.
#pragma once

#include "image/source_image.h"

namespace lintex {

SourceImage ReadExr(ByteView bytes, const Limits& limits);
SourceImage ReadTiff(ByteView bytes, const Limits& limits);
SourceImage ReadWebp(ByteView bytes, const Limits& limits);

}  // namespace lintex
