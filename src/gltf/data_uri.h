// URIs, and the data URIs of RFC 2397.
#pragma once

#include <string>
#include <string_view>

#include "base/bytes.h"

namespace lintex {

// What comes before "://", in lower case, or "". A single letter is a drive, and no scheme.
std::string SchemeOf(std::string_view uri);

// True for a URI with a scheme other than "file".
bool IsRemote(std::string_view uri);

bool IsDataUri(std::string_view uri);

// Takes both alphabets of base64. Throws Error on bad content.
Bytes DecodeDataUri(std::string_view uri);

}  // namespace lintex
