// What PathFromUtf8 and ToUtf8 (base/text.h) are made of where paths are UTF-16.
#pragma once

#include <bit>
#include <string>
#include <string_view>

#include "base/bytes.h"

namespace lintex {

// Half a surrogate pair becomes U+FFFD.
std::string Utf16ToUtf8(ByteView bytes, std::endian order);

// \\?\C:\art becomes C:\art, and \\?\UNC\server\art becomes \\server\art. So a file has one spelling inside
// lintex, and os::SystemPath puts the prefix back for each call to Windows.
std::string WithoutLongPrefix(std::string_view path);

}  // namespace lintex
