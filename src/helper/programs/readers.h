// The decoders of the helper programs. Each returns the file's first picture, with no gap between rows
// and its values untouched, or throws the cause.
#pragma once

#include "helper/reader_protocol.h"

namespace lintex {

SourceImage ReadExr(const ReadRequest& request);
SourceImage ReadTiff(const ReadRequest& request);
SourceImage ReadWebp(const ReadRequest& request);

Buffer WriteWebp(const WebpSettings& settings, ByteView texels);  // As Helper::EncodeWebp.

SourceImage ReadHeif(const ReadRequest& request);  // In lintex-read-oiio, which loads libheif anyway.

// OpenColorIO, also in lintex-read-oiio.
std::vector<OcioSpace> ReadOcioSpaces(const std::filesystem::path& config);
std::vector<std::filesystem::path> ReadOcioFiles(const std::filesystem::path& config);
std::string ApplyOcioFileRules(const std::filesystem::path& config, const std::filesystem::path& file);
void ApplyOcio(const OcioConversion& conversion, std::span<float> rgb);

}  // namespace lintex
