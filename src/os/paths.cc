#include "os/paths.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "base/text.h"
#include "os/status.h"

namespace lintex::os {
namespace {

std::string SwapCase(std::string name) {
  for (char& c : name) c = IsLower(c) || IsUpper(c) ? static_cast<char>(c ^ ('a' - 'A')) : c;
  return name;
}

}  // namespace

std::optional<FileId> IdOfTarget(const fs::path& path) {
  if (path.empty()) return std::nullopt;
  const std::optional<FileId> id = IdOf(path);
  return id ? id : IdOf(RealPath(path));
}

bool FoldsCase(const fs::path& folder) {
  for (fs::path at = RealPath(folder);; at = at.parent_path()) {
    std::set<std::string> names;
    ForEachEntry(at, [&](std::string_view name, bool) { names.emplace(name); });
    for (const std::string& name : names) {
      const std::string other = SwapCase(name);
      if (other != name) return !names.contains(other) && fs::exists(LinkStatus(at / PathFromUtf8(other)));
    }
    if (!at.has_relative_path()) return false;
  }
}

bool IsWithin(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace lintex::os
