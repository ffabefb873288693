#include <cstdlib>

#include "os/paths.h"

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

std::vector<fs::path> ExpandWildcards(const fs::path& argument) { return {argument}; }

fs::path PathFromEnvironment(const char* variable) {
  const char* const value = std::getenv(variable);
  return value != nullptr ? value : "";
}

}  // namespace lintex::os
