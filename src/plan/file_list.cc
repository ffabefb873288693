#include "plan/file_list.h"

#include <algorithm>

#include "os/file.h"
#include "os/status.h"

namespace lintex {
namespace {

constexpr uint64_t kMaxListBytes = 64 << 20;
constexpr size_t kMaxListedPaths = 1'000'000;
constexpr size_t kMaxPathBytes = 32768;  // The most that Windows takes; other systems take less.

fs::path PathOfLine(std::string_view line) {
  std::string_view bare = Trim(line);
  if (bare.size() > 2 && bare.front() == '"' && bare.back() == '"') bare = bare.substr(1, bare.size() - 2);
  std::string tidy(bare);
  std::replace(tidy.begin(), tidy.end(), '\\', '/');
  if (tidy == line) return PathFromUtf8(line);
  // Spaces, quotes and backslashes may belong to a name. Windows finds "art " too, but nothing below it.
  const bool names_another_file =
      os::Exists(PathFromUtf8(line)) && !os::IsSameFile(PathFromUtf8(line), PathFromUtf8(tidy));
  return PathFromUtf8(names_another_file ? line : tidy);
}

}  // namespace

std::vector<fs::path> ReadFileList(const fs::path& list) {
  const Bytes bytes =
      list == "-" ? os::ReadStandardInput(kMaxListBytes) : os::ReadStream(list, kMaxListBytes);
  const std::string text = DecodeText(bytes);
  std::vector<std::string_view> lines;
  for (size_t at = 0; at < text.size();) {
    const std::string_view line = std::string_view(text).substr(at, text.find('\n', at) - at);
    if (line.size() > kMaxPathBytes || line.find('\0') != std::string_view::npos)
      Fail("line {} is no path; the list takes one on each line", LineAt(text, at));
    if (!Trim(line).empty()) lines.push_back(line);
    if (lines.size() > kMaxListedPaths)
      Fail("the limit for a list is {} paths; name their folder", kMaxListedPaths);
    at += line.size() + 1;
  }
  std::vector<fs::path> paths(lines.size());
  std::transform(lines.begin(), lines.end(), paths.begin(), PathOfLine);
  return paths;
}

}  // namespace lintex
