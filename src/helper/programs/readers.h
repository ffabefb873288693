// The decoders of the helper programs. Each returns the file's first picture, with no gap between rows
// and its values untouched, or throws the cause.
#pragma once

#include "helper/reader_protocol.h"

namespace lintex {

SourceImage ReadExr(const ReadRequest& request);
SourceImage ReadTiff(const ReadRequest& request);
SourceImage ReadWebp(const ReadRequest& request);

SourceImage ReadHeif(const ReadRequest& request);  // In lintex-read-oiio, which loads libheif anyway.

// OpenColorIO, through OpenImageIO.
std::vector<OcioSpace> ReadOcioSpaces(const std::filesystem::path& config);
void ApplyOcio(const OcioConversion& conversion, std::span<float> rgb);

}  // namespace lintex
