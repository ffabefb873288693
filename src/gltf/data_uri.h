// Data URIs, by RFC 2397.
#pragma once

#include <string_view>

#include "base/bytes.h"

namespace lintex {

bool IsDataUri(std::string_view uri);

// Takes both alphabets of base64. Throws Error on bad content.
Bytes DecodeDataUri(std::string_view uri);

}  // namespace lintex
