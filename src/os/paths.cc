#include "os/paths.h"

#include <algorithm>
#include <set>

#include "base/spelling.h"
#include "base/text.h"

namespace lintex::os {
namespace {

// std::filesystem::weakly_canonical goes by spelling after the first missing folder, and so would miss the
// link in "new/../link/../a".
fs::path ResolveLinks(const fs::path& absolute, int& links_left) {
  fs::path real = absolute.root_path();
  for (const fs::path& part : absolute.relative_path()) {
    if (part.empty() || part == ".") continue;
    real = part == ".." ? real.parent_path() : real / part;
    std::error_code error;
    if (links_left == 0 || !fs::is_symlink(real, error)) continue;
    const fs::path target = fs::read_symlink(real, error);
    --links_left;
    if (!error) real = ResolveLinks(real.parent_path() / target, links_left);
  }
  return real;
}

fs::path FromRoot(const fs::path& path) { return path.empty() ? fs::current_path() : fs::absolute(path); }

std::string SwapCase(std::string name) {
  for (char& c : name) c = IsLower(c) || IsUpper(c) ? static_cast<char>(c ^ ('a' - 'A')) : c;
  return name;
}

}  // namespace

fs::path AbsolutePath(const fs::path& path) {
  const fs::path spelled = FromRoot(path);
  fs::path absolute = spelled.root_path();
  for (const fs::path& part : spelled.relative_path()) {
    if (part == "..") {
      std::error_code ignored;
      absolute = (fs::is_symlink(absolute, ignored) ? RealPath(absolute) : absolute).parent_path();
    } else if (!part.empty() && part != ".") {
      absolute /= part;
    }
  }
  return absolute;
}

fs::path RealPath(const fs::path& path) {
  int links_left = 64;  // More than any system follows in one path.
  return ResolveLinks(FromRoot(path), links_left);
}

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
