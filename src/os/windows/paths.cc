#include "os/paths.h"

#include <algorithm>
#include <cstdlib>

#include "base/spelling.h"
#include "base/text.h"
#include "os/status.h"
#include "os/windows/win32.h"

namespace lintex::os {
namespace {

constexpr std::wstring_view kLongPrefix = LR"(\\?\)";

// A program that uses the library may hand in a path with the prefix, and the system answers with one.
fs::path InOneSpelling(const fs::path& path) {
  return path.native().starts_with(kLongPrefix) ? PathFromUtf8(ToUtf8(path)).make_preferred() : path;
}

// From the root, with backslashes alone, and without "." and "..". This call has no limit of 260 letters.
std::wstring FullName(const fs::path& path) {
  return FilledText(
      [&](wchar_t* buffer, DWORD size) { return GetFullPathNameW(path.c_str(), size, buffer, nullptr); });
}

// The system's own matching also tries short names, and so finds "a.tiff" by "*.tif".
bool MatchesWildcards(std::u32string_view pattern, std::u32string_view name) {
  size_t p = 0, n = 0;
  std::optional<std::pair<size_t, size_t>> retry;  // After the last star, and where its match ends.
  while (n < name.size()) {
    if (p < pattern.size() && pattern[p] == '*') {
      retry = {++p, n};
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      ++p, ++n;
    } else if (retry) {
      p = retry->first, n = ++retry->second;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of(U'*', p) == std::u32string_view::npos;
}

void AddMatches(const fs::path& folder, std::string_view pattern, std::vector<fs::path>& matches) {
  const std::u32string key = CodePoints(NameKey(pattern));
  ForEachEntry(folder.empty() ? "." : folder, [&](std::string_view name, bool) {
    // As in a POSIX shell, which keeps .git and .lintex out.
    if (name.starts_with('.') && !pattern.starts_with('.')) return;
    if (MatchesWildcards(key, CodePoints(NameKey(name)))) matches.push_back(folder / PathFromUtf8(name));
  });
}

}  // namespace

// Windows takes what follows the prefix as it stands, so that has to be complete.
fs::path SystemPath(const fs::path& path) {
  const std::wstring full = FullName(path);
  if (full.empty()) return path;
  const bool is_device = full.starts_with(LR"(\\.\)");
  if (is_device || full.starts_with(kLongPrefix)) return full;
  const bool is_on_share = full.starts_with(LR"(\\)");
  return std::wstring(kLongPrefix) + (is_on_share ? L"UNC" + full.substr(1) : full);
}

// Windows takes ".." out by spelling, before it follows any link.
fs::path AbsolutePath(const fs::path& path) {
  std::wstring full = FullName(path.empty() ? "." : InOneSpelling(path));
  if (full.size() > 1 && full[1] == L':') CharUpperBuffW(full.data(), 1);
  const fs::path absolute = full;
  return absolute.has_filename() ? absolute : absolute.parent_path();
}

// The system also sees through junctions, substituted drives, short names and letter case.
fs::path RealPath(const fs::path& path) {
  const fs::path absolute = AbsolutePath(path);
  if (const OwnedHandle file = OpenToAsk(absolute)) {
    const fs::path real = InOneSpelling(FilledText(
        [&](wchar_t* buffer, DWORD size) { return GetFinalPathNameByHandleW(file.get(), buffer, size, 0); }));
    if (!real.empty()) return real.has_filename() ? real : real.parent_path();
  }
  return absolute.has_relative_path() ? RealPath(absolute.parent_path()) / absolute.filename() : absolute;
}

std::vector<fs::path> ExpandWildcards(const fs::path& argument) {
  if (argument.relative_path().native().find_first_of(L"*?") == std::wstring::npos) return {argument};
  std::vector<fs::path> paths = {argument.root_path()};
  for (const fs::path& part : argument.relative_path()) {
    const std::string pattern = ToUtf8(part);
    std::vector<fs::path> longer;
    for (const fs::path& path : paths) {
      if (pattern.find_first_of("*?") != std::string::npos) {
        AddMatches(path, pattern, longer);
      } else if (Exists(path / part)) {
        longer.push_back(path / part);
      }
    }
    paths = std::move(longer);
  }
  std::sort(paths.begin(), paths.end());
  return paths.empty() ? std::vector{argument} : paths;
}

fs::path PathFromEnvironment(const char* variable) {
  const wchar_t* const value = _wgetenv(fs::path(variable).c_str());
  return value != nullptr ? value : L"";
}

}  // namespace lintex::os
