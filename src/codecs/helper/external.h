// The formats whose libraries run in programs of their own (programs/), so that lintex starts without loading
// them and outlives their crashes.
#pragma once

#include "codecs/decode.h"

namespace lintex {

SourceImage DecodeInHelper(FileType type, ByteView bytes, const DecodeOptions& options);

bool IsWebp(ByteView bytes);
DecodedSize EstimateWebpSize(ByteView bytes);

// The rarer formats, which lintex-read-oiio reads. `extension` is in lower case, with its dot.
std::optional<FileType> RareTypeOfContent(ByteView bytes);
std::optional<FileType> RareTypeOfExtension(std::string_view extension);

}  // namespace lintex
