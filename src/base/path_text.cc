// Between paths and UTF-8. Where paths are UTF-16, what has no counterpart becomes U+FFFD.
#include "base/path_text.h"

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {

std::string WithoutLongPrefix(std::string_view path) {
  constexpr std::string_view kPrefix = "//?/", kSharePrefix = "//?/unc/";
  const std::string start = ToLower(WithForwardSlashes(path.substr(0, kSharePrefix.size())));
  if (start == kSharePrefix) return R"(\\)" + std::string(path.substr(kSharePrefix.size()));
  if (!start.starts_with(kPrefix) || start.find(':') != kPrefix.size() + 1) return std::string(path);
  path.remove_prefix(kPrefix.size());
  return std::string(path) + (path.ends_with(':') ? "\\" : "");  // "C:" alone is that drive's current folder.
}

#ifdef _WIN32

fs::path PathFromUtf8(std::string_view text) {
  const std::string valid = ValidUtf8(WithoutLongPrefix(text));
  return std::u8string(valid.begin(), valid.end());
}

std::string ToUtf8(const fs::path& path) {
  const ByteView utf16(reinterpret_cast<const uint8_t*>(path.c_str()),
                       sizeof(wchar_t) * path.native().size());
  return WithForwardSlashes(WithoutLongPrefix(Utf16ToUtf8(utf16, std::endian::native)));
}

#else

fs::path PathFromUtf8(std::string_view text) { return text; }

std::string ToUtf8(const fs::path& path) { return path.generic_string(); }

#endif

}  // namespace lintex
