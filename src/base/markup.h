#pragma once

#include "base/text.h"

namespace lintex {

// Any bytes as the text of an element, or of an attribute in double quotes, in XML or HTML.
inline std::string EscapeMarkup(std::string_view text) {
  const std::string printable = Printable(ValidUtf8(text));
  std::string out;
  for (size_t i = 0; i < printable.size(); ++i) {
    const char c = printable[i];
    if (const size_t special = std::string_view("&<>\"").find(c); special != std::string_view::npos) {
      out += std::array{"&amp;", "&lt;", "&gt;", "&quot;"}[special];
    } else if (printable.compare(i, 3, "\xEF\xBF\xBE") == 0 || printable.compare(i, 3, "\xEF\xBF\xBF") == 0) {
      out += '?';  // U+FFFE and U+FFFF are valid UTF-8, but not XML.
      i += 2;
    } else {
      out += c;
    }
  }
  return out;
}

}  // namespace lintex
