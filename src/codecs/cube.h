// Color grading tables in .cube files.
#pragma once

#include "codecs/decode.h"

namespace lintex {

// A volume of floats, with red along X. Curves that come before the table are folded into it.
SourceImage DecodeCube(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimateCubeSize(ByteView bytes);

}  // namespace lintex
