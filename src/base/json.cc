#include "base/json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/text.h"

namespace lintex {
namespace {

// A pass of its own, so that a deep document is refused before any of it is built.
void CheckNesting(std::string_view text) {
  int64_t depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++i;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if ((c == '[' || c == '{') && ++depth > kMaxNesting) {
      Fail("line {}: JSON is nested more than {} levels deep", LineAt(text, i), kMaxNesting);
    }
  }
}

// The library's message without its code and position, and cut short: it quotes the whole last token.
std::string Cause(const nlohmann::json::exception& error) {
  constexpr size_t kMaxLength = 160;
  std::string_view message = error.what();
  for (const std::string_view prefix_end : {"] ", " - "}) {
    const size_t at = message.substr(0, kMaxLength).find(prefix_end);
    if (at != std::string_view::npos) message.remove_prefix(at + prefix_end.size());
  }
  return ValidUtf8(message.substr(0, kMaxLength));
}

}  // namespace

nlohmann::json ParseJson(std::string_view utf8) {
  CheckNesting(utf8);
  try {
    return nlohmann::json::parse(utf8);
  } catch (const nlohmann::json::parse_error& error) {
    Fail("line {}: not valid JSON: {}", LineAt(utf8, std::max<size_t>(error.byte, 1) - 1), Cause(error));
  } catch (const nlohmann::json::exception& error) {
    Fail("not valid JSON: {}", Cause(error));  // A number out of range comes without a position.
  }
}

}  // namespace lintex
