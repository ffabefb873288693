#include "gltf/data_uri.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {

std::string SchemeOf(std::string_view uri) {
  const size_t end = uri.find("://");
  if (end == std::string_view::npos || end <= 1) return "";
  const std::string scheme = ToLower(uri.substr(0, end));
  return std::ranges::all_of(scheme, IsLower) ? scheme : "";
}

bool IsRemote(std::string_view uri) {
  const std::string scheme = SchemeOf(uri);
  return !scheme.empty() && scheme != "file";
}

bool IsDataUri(std::string_view uri) { return ToLower(uri.substr(0, 5)) == "data:"; }

Bytes DecodeDataUri(std::string_view uri) {
  const size_t comma = uri.find(',');
  if (comma == std::string_view::npos) Fail("a data URI has no comma");
  const std::string payload = PercentDecode(uri.substr(comma + 1));
  if (!uri.substr(0, comma).ends_with("base64")) return {payload.begin(), payload.end()};
  Bytes bytes;
  uint32_t bits = 0;
  int count = 0;
  for (const char c : payload) {
    if (c == '=' || c == ' ' || c == '\n' || c == '\r') continue;
    const int value = IsUpper(c)             ? c - 'A'
                      : IsLower(c)           ? c - 'a' + 26
                      : IsDigit(c)           ? c - '0' + 52
                      : c == '+' || c == '-' ? 62
                      : c == '/' || c == '_' ? 63
                                             : -1;
    if (value < 0) Fail("a data URI is not valid base64");
    bits = bits << 6 | static_cast<uint32_t>(value);
    count += 6;
    if (count >= 8) bytes.push_back(static_cast<uint8_t>(bits >> (count -= 8)));
  }
  return bytes;
}

}  // namespace lintex
