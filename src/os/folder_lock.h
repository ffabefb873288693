#pragma once

#include <chrono>
#include <filesystem>

namespace lintex::os {

// A lock that needs nothing of a file system but to rename a folder atomically, as NFS and SMB do.
//
// It is held while the folder `path` holds an entry, whose name is the holder's own. A kill leaves that
// behind, so a waiter removes an entry that it has watched for `patience`. No two clocks are compared, and a
// waiter cannot remove the entry of a later holder. The lock must therefore be held for less than `patience`.
class FolderLock {
 public:
  // Waits for its turn. Throws an error that names `path` if the lock cannot be taken at all.
  explicit FolderLock(const std::filesystem::path& path,
                      std::chrono::milliseconds patience = std::chrono::seconds(30));
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  std::filesystem::path entry_;
};

}  // namespace lintex::os
