#include "base/spelling.h"

#include <algorithm>
#include <charconv>

#include "base/accents.h"
#include "base/text.h"

namespace lintex {
namespace {

// For the code points that take two bytes.
int ToLowerCodePoint(int code) {
  const auto in = [code](int first, int last) { return code >= first && code <= last; };
  if ((in(0xC0, 0xDE) && code != 0xD7) || in(0x391, 0x3AB) || in(0x410, 0x42F)) return code + 0x20;
  if (in(0x400, 0x40F)) return code + 0x50;
  // Latin Extended-A alternates upper and lower case.
  if (in(0x100, 0x12F) || in(0x132, 0x137) || in(0x14A, 0x177)) return code | 1;
  if (in(0x139, 0x148) || in(0x179, 0x17E)) return code + code % 2;
  return code;
}

}  // namespace

std::string FoldCase(std::string_view text) {
  std::string folded = ToLower(text);
  for (size_t i = 0; i + 1 < folded.size(); ++i) {
    if ((folded[i] & 0xE0) != 0xC0 || (folded[i + 1] & 0xC0) != 0x80) continue;
    const int code = ToLowerCodePoint((folded[i] & 0x1F) << 6 | (folded[i + 1] & 0x3F));
    folded[i] = static_cast<char>(0xC0 | code >> 6);
    folded[i + 1] = static_cast<char>(0x80 | (code & 0x3F));
  }
  return folded;
}

std::string NameKey(std::string_view name) { return FoldCase(ComposeAccents(name)); }

std::string PercentDecode(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    const char* const at = text.data() + i;
    uint8_t byte = 0;
    const bool escaped =
        *at == '%' && i + 2 < text.size() && std::from_chars(at + 1, at + 3, byte, 16).ptr == at + 3;
    decoded += escaped ? static_cast<char>(byte) : *at;
    if (escaped) i += 2;
  }
  return decoded;
}

std::string QuoteName(std::string_view name) {
  constexpr size_t kMaxBytes = 200;
  return fmt::format("'{}{}'", ValidUtf8(name.substr(0, kMaxBytes)), name.size() > kMaxBytes ? "..." : "");
}

std::string WithForwardSlashes(std::string_view text) {
  std::string result(text);
  std::replace(result.begin(), result.end(), '\\', '/');
  return result;
}

}  // namespace lintex
