// Between paths and UTF-8. Where paths are UTF-16, what has no counterpart becomes U+FFFD.
#include "base/spelling.h"
#include "base/text.h"

namespace lintex {

#ifdef _WIN32

fs::path PathFromUtf8(std::string_view text) {
  const std::string valid = ValidUtf8(text);
  return std::u8string(valid.begin(), valid.end());
}

std::string ToUtf8(const fs::path& path) {
  Bytes utf16 = {0xFF, 0xFE};
  for (const wchar_t unit : path.native()) AppendLittle(utf16, static_cast<uint16_t>(unit));
  return WithForwardSlashes(DecodeText(utf16));
}

#else

fs::path PathFromUtf8(std::string_view text) { return text; }

std::string ToUtf8(const fs::path& path) { return path.generic_string(); }

#endif

}  // namespace lintex
