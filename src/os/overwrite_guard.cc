#include "os/overwrite_guard.h"

#include "base/text.h"
#include "os/paths.h"

namespace lintex::os {

void OverwriteGuard::Protect(const fs::path& file) {
  if (const std::optional<FileId> id = IdOfTarget(file)) inputs_.try_emplace(*id, file.native());
}

void OverwriteGuard::ProtectStandardInput() {
  if (const std::optional<FileId> id = IdOfStandardInput()) inputs_.try_emplace(*id, fs::path("-").native());
}

bool OverwriteGuard::Protects(const fs::path& path) const {
  const std::optional<FileId> id = IdOfTarget(path);
  return id && inputs_.contains(*id);
}

void OverwriteGuard::Check(const fs::path& path) const {
  const std::optional<FileId> id = IdOfTarget(path);
  const auto input = id ? inputs_.find(*id) : inputs_.end();
  if (input == inputs_.end()) return;
  Fail(
      "will not write {}: it would overwrite the input {}; inputs are never overwritten, so choose another "
      "path",
      ToUtf8(path), ToUtf8(input->second));
}

void OverwriteGuard::Write(const fs::path& path, ByteView bytes) const {
  Check(path);
  WriteFile(path, bytes);
}

}  // namespace lintex::os
