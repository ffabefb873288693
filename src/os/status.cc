#include "os/status.h"

#include "base/text.h"
#include "os/file.h"

namespace lintex::os {

fs::file_status Status(const fs::path& path) {
  std::error_code ignored;
  return fs::status(SystemPath(path), ignored);
}

fs::file_status LinkStatus(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(SystemPath(path), ignored);
}

bool IsEmpty(const fs::path& path) {
  std::error_code error;
  return fs::is_empty(SystemPath(path), error) && !error;
}

bool IsSameFile(const fs::path& a, const fs::path& b) {
  const std::optional<FileId> id = IdOf(a);
  return id && id == IdOf(b);
}

std::optional<uint64_t> SizeOf(const fs::path& file) {
  std::error_code error;
  const uint64_t size = fs::file_size(SystemPath(file), error);
  return error ? std::nullopt : std::optional(size);
}

std::error_code Remove(const fs::path& path) {
  std::error_code error;
  fs::remove(SystemPath(path), error);
  return error;
}

}  // namespace lintex::os
