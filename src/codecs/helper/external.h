// The formats whose libraries run in processes of their own (readers/), so that lintex starts without loading
// them and outlives their crashes.
#pragma once

#include "codecs/decode.h"

namespace lintex {

SourceImage DecodeExr(ByteView bytes, const DecodeOptions& options);
SourceImage DecodeTiff(ByteView bytes, const DecodeOptions& options);

bool IsWebp(ByteView bytes);
SourceImage DecodeWebp(ByteView bytes, const DecodeOptions& options);
DecodedSize EstimateWebpSize(ByteView bytes);

// The name of the OpenImageIO plug-in for one of the rarer formats, or "". `extension` is in lower case, with
// its dot.
std::string_view OiioFormatOfContent(ByteView bytes);
std::string_view OiioFormatOfExtension(std::string_view extension);
SourceImage DecodeWithOiio(ByteView bytes, std::string_view format, const DecodeOptions& options);

}  // namespace lintex
