#include "os/paths.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "base/text.h"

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
    std::error_code error;
    for (fs::directory_iterator it(at, error), end; !error && it != end; it.increment(error))
      names.insert(ToUtf8(it->path().filename()));
    for (const std::string& name : names) {
      const std::string other = SwapCase(name);
      if (other != name)
        return !names.contains(other) && fs::exists(fs::symlink_status(at / PathFromUtf8(other), error));
    }
    if (!at.has_relative_path()) return false;
  }
}

bool IsWithin(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace lintex::os
