#include "options/toml_text.h"

#include <utf8proc.h>
#include <algorithm>
#include <cctype>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex {
namespace {

// Whether TOML's escape at the start of `text` is one that a path could need.
bool IsWantedEscape(std::string_view text) {
  if (text.starts_with("\\\\") || text.starts_with("\\\"")) return true;
  const size_t digits = text.starts_with("\\u") ? 4 : text.starts_with("\\U") ? 8 : 0;
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  return digits > 0 && text.size() >= 2 + digits &&
         std::all_of(text.begin() + 2, text.begin() + 2 + digits, is_hex);
}

// Moves one character to a string in double quotes. toml++ 3.3 asks whether characters are white space, which
// is undefined for many outside ASCII, so it is given those as escapes.
void MoveCharacter(std::string_view& text, std::string& out) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(AsBytes(text).data(), std::ssize(text), &code);
  if (text[0] == '\\' || text[0] == '"') out += '\\';
  out += size > 1 ? fmt::format("\\U{:08X}", code) : std::string(1, text[0]);
  text.remove_prefix(size > 1 ? size : 1);
}

// Whether `text`, which starts with a table's header, goes on with a key. toml++ 3.3 takes that for granted.
bool HeaderHasKey(std::string_view text) {
  text.remove_prefix(text.starts_with("[[") ? 2 : 1);
  const size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos || !IsAscii(text[first])) return false;
  return std::isalnum(text[first]) != 0 ||
         std::string_view("_-\"'").find(text[first]) != std::string_view::npos;
}

// Moves the string at the start of `text` to `out`, in double quotes. Other backslashes are doubled: in
// "trees\bark\*.png" they part folders, and TOML would read a backspace and an error.
void MoveString(std::string_view& text, std::string& out) {
  const char quote = text[0];
  const size_t quotes = text.starts_with(std::string(3, quote)) ? 3 : 1;
  // Quotes just before the closing three still belong to a multi-line string.
  const auto is_at_end = [&] {
    const size_t run = std::min(text.substr(0, 4).find_first_not_of(quote), std::min<size_t>(text.size(), 4));
    return quotes == 1 ? run > 0 : run == 3;
  };
  out.append(quotes, '"');
  text.remove_prefix(quotes);
  while (!text.empty() && !is_at_end()) {
    if (quote == '"' && (IsWantedEscape(text) || text.starts_with("\\\n"))) {
      out += text.substr(0, 2);
      text.remove_prefix(2);
    } else {
      MoveCharacter(text, out);
    }
  }
  if (text.empty()) return;
  text.remove_prefix(quotes);
  out.append(quotes, '"') += ' ';  // So that it cannot join the quotes of another string.
}

}  // namespace

std::string PrepareToml(std::string_view whole, std::string_view file_name) {
  std::string out;
  std::string awaited;  // The brackets that will close those that are open.
  int dots = 0;
  bool in_value = false;
  for (std::string_view text = whole; !text.empty();) {
    const char c = text[0];
    const auto fail = [&](std::string_view cause) {
      FailUsage("{}:{}: {}", file_name, LineAt(whole, whole.size() - text.size()), cause);
    };
    if (!IsAscii(c)) fail("not valid TOML: outside straight quotes, only ASCII is allowed");
    if (c == '[' && awaited.empty() && !in_value && !HeaderHasKey(text))
      fail("not valid TOML: a rule starts with [[rule]]");
    in_value = c == '=' || (in_value && (c != '\n' || !awaited.empty()));
    if (c == '"' || c == '\'') {
      MoveString(text, out);
    } else if (c == '#') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else {
      if (c == '[' || c == '{') awaited += c == '[' ? ']' : '}';
      if (c == ']' || c == '}') {
        if (!awaited.ends_with(c)) fail(fmt::format("not valid TOML: this '{}' closes nothing", c));
        awaited.pop_back();
      }
      if (c == '.') ++dots;
      if ((c == '\n' && awaited.empty()) || (c == '{' && awaited.size() == 2)) dots = 0;
      if (std::ssize(awaited) + dots > kMaxNesting)
        fail(fmt::format("TOML is nested more than {} levels deep", kMaxNesting));
      out += c;
      text.remove_prefix(1);
    }
  }
  return out;
}

}  // namespace lintex
