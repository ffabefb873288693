// The ways in which one file name gets written.
#pragma once

#include <string>
#include <string_view>

namespace lintex {

// Lower case for the letters of all scripts in UTF-8. Every byte keeps its position.
std::string FoldCase(std::string_view text);

// Equal for names that differ only in letter case or in how their accents are stored.
std::string NameKey(std::string_view name);

// Sorts layer2 before layer10.
std::string NaturalSortKey(std::string_view name);

// A byte that is not part of a UTF-8 sequence becomes U+FFFD.
std::u32string CodePoints(std::string_view text);

// Leaves alone a % that is not followed by two hexadecimal digits.
std::string PercentDecode(std::string_view text);

// Whether Windows takes this name for a device, as it does "nul" and "aux.png".
bool IsWindowsDevice(std::string_view file_name);

std::string WithForwardSlashes(std::string_view text);

// For messages: in single quotes, and cut short if it is very long.
std::string QuoteName(std::string_view name);

constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool IsUpper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool IsLower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool IsAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }
// Everything outside ASCII counts as a letter.
constexpr bool IsLetterOrDigit(char c) { return IsLower(c) || IsUpper(c) || IsDigit(c) || !IsAscii(c); }

}  // namespace lintex
