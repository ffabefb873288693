// macOS has long stored "é" in a file name as "e" and a combining mark, where keyboards type one character.
#pragma once

#include <string>
#include <string_view>

namespace lintex {

// Unicode's composed form (NFC) for the letters of Latin, Greek, Cyrillic, kana and Hangul. Other bytes stay.
std::string ComposeAccents(std::string_view text);

}  // namespace lintex
