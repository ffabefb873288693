#include "base/spelling.h"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <memory>
#include <new>

#include "base/text.h"

namespace lintex {
namespace {

const utf8proc_uint8_t* Utf8Bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// Calls `on_code(code, bytes)` for each code point. A byte that is not UTF-8 comes alone, with the code -1.
template <typename OnCode>
void ForEachCodePoint(std::string_view text, const OnCode& on_code) {
  while (!text.empty()) {
    utf8proc_int32_t code = -1;
    const utf8proc_ssize_t length = utf8proc_iterate(Utf8Bytes(text), std::ssize(text), &code);
    const std::string_view bytes = text.substr(0, length > 0 ? static_cast<size_t>(length) : 1);
    on_code(length > 0 ? code : -1, bytes);
    text.remove_prefix(bytes.size());
  }
}

// Unicode's normalization form C. Text that is not UTF-8 stays as it is.
std::string Composed(std::string_view text) {
  utf8proc_uint8_t* memory = nullptr;
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
  const utf8proc_ssize_t size = utf8proc_map(Utf8Bytes(text), std::ssize(text), &memory, options);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(memory, &std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(text) : std::string(memory, memory + size);
}

}  // namespace

std::string FoldCase(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), IsAscii)) return ToLower(text);
  std::string folded;
  ForEachCodePoint(text, [&](utf8proc_int32_t code, std::string_view bytes) {
    utf8proc_uint8_t lower[4] = {};
    // By way of upper case, so that Greek's final sigma and the other one become the same. Turkish's dotless
    // i and the few others whose length would change stay as they are.
    const utf8proc_ssize_t length =
        code < 0 ? 0 : utf8proc_encode_char(utf8proc_tolower(utf8proc_toupper(code)), lower);
    folded += length == std::ssize(bytes) ? std::string(lower, lower + length) : std::string(bytes);
  });
  return folded;
}

std::string NameKey(std::string_view name) {
  return std::all_of(name.begin(), name.end(), IsAscii) ? ToLower(name) : FoldCase(Composed(name));
}

// Each run of digits is led by its length.
std::string NaturalSortKey(std::string_view name) {
  std::string key;
  for (size_t at = 0; at < name.size();) {
    const size_t digits = std::min(name.find_first_not_of("0123456789", at), name.size()) - at;
    if (digits > 0) key.append(1, '0').append(1, static_cast<char>(digits));
    key.append(name, at, std::max<size_t>(digits, 1));
    at += std::max<size_t>(digits, 1);
  }
  return key;
}

std::u32string CodePoints(std::string_view text) {
  std::u32string codes;
  ForEachCodePoint(text, [&](utf8proc_int32_t code, std::string_view) {
    codes += code < 0 ? U'\uFFFD' : static_cast<char32_t>(code);
  });
  return codes;
}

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

bool IsWindowsDevice(std::string_view file_name) {
  const std::string name = ToLower(file_name.substr(0, file_name.find('.')));
  const bool port =
      name.size() == 4 && IsDigit(name[3]) && (name.starts_with("com") || name.starts_with("lpt"));
  return port || name == "con" || name == "prn" || name == "aux" || name == "nul";
}

std::string WithForwardSlashes(std::string_view text) {
  std::string result(text);
  std::replace(result.begin(), result.end(), '\\', '/');
  return result;
}

}  // namespace lintex
