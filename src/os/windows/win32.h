// The Windows API, and what its users here share.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>
#undef LoadImage  // A macro of the user interface, which would rename our own function.

#include <filesystem>
#include <memory>
#include <string>

namespace lintex::os {

struct CloseWin32Handle {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using OwnedHandle = std::unique_ptr<void, CloseWin32Handle>;

// Null on failure. Others may still read, write, rename and delete the file, as on POSIX.
OwnedHandle Open(const std::filesystem::path& path, DWORD access, DWORD disposition, DWORD flags = 0);

// For a file or a folder of which only the name, the identity and the times are wanted.
inline OwnedHandle OpenToAsk(const std::filesystem::path& path) {
  return Open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

// GetLastError in words, to stand inside a sentence.
std::string DescribeLastError();

// What has no counterpart becomes U+FFFD.
std::wstring ToUtf16(std::string_view utf8);
std::string FromUtf16(std::wstring_view utf16);

// The text of a function that fills a buffer, and returns the length or else a size that is too large for it.
template <typename Fill>
std::wstring FilledText(const Fill& fill) {
  for (std::wstring text(MAX_PATH, L'\0');; text.resize(2 * text.size())) {
    const DWORD length = fill(text.data(), static_cast<DWORD>(text.size()));
    if (length < text.size()) return text.substr(0, length);
  }
}

}  // namespace lintex::os
