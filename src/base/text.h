// Text as users write it: encodings, numbers, misspelled words and UTF-8 paths.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.h"

namespace lintex {

namespace fs = std::filesystem;

inline constexpr uint64_t kMaxSmallFileBytes = 16 << 20;  // Rules, ramp and ICC files.
inline constexpr int kMaxNesting = 256;                   // In JSON, XML and TOML.

// The one way into the program for a text file: UTF-8 or UTF-16, with or without a byte-order mark, becomes
// UTF-8 with "\n" line ends. Bytes that are not UTF-8 are read as Latin-1.
std::string DecodeText(ByteView bytes);

// Whether the file is the stub that Git LFS leaves where the real one was not fetched.
inline bool IsLfsPointer(ByteView bytes) { return HasText(bytes, 0, "version https://git-lfs"); }

// Replaces each byte that is not part of a UTF-8 sequence with U+FFFD.
std::string ValidUtf8(std::string_view text);

// For a terminal: control characters become \xNN, so that a file name cannot pose as a message.
std::string Printable(std::string_view text);

std::string ToLower(std::string_view text);  // ASCII only.
std::string_view Trim(std::string_view text);
std::vector<std::string_view> Split(std::string_view text, char separator);  // Keeps empty parts.
std::string Join(std::span<const std::string_view> words, std::string_view separator = ", ");

// Whether `word` is one of the words of `list`, which single spaces separate.
bool IsListed(std::string_view word, std::string_view list);

// The line, from 1, that holds the byte at `offset`.
int64_t LineAt(std::string_view text, size_t offset);

// The whole text must be the number, and finite. Independent of the locale.
std::optional<double> ParseDouble(std::string_view text);
std::optional<int64_t> ParseInteger(std::string_view text);

// As above, but they throw UsageError unless the number lies in low..high.
double ParseDoubleIn(std::string_view text, double low, double high);
int64_t ParseIntegerIn(std::string_view text, int64_t low, int64_t high);

// A size such as "512M", "1.5GiB" or "4096" (bytes), in powers of 1024. Throws UsageError.
uint64_t ParseByteSize(std::string_view text);

// The word with the fewest edits from `typed`.
std::string_view NearestWord(std::string_view typed, std::span<const std::string_view> words);

// "; did you mean 'WORD'?", or "" if no word is so near that `typed` could be a slip for it.
std::string DidYouMean(std::string_view typed, std::span<const std::string_view> words);

fs::path PathFromUtf8(std::string_view text);
std::string ToUtf8(const fs::path& path);          // With forward slashes.
std::string LowerExtension(const fs::path& path);  // With its dot.

}  // namespace lintex
