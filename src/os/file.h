// Reading files whole, and writing them so that a failure leaves nothing half done.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>

#include "base/buffer.h"

namespace lintex::os {

// Throws the cause, without the name, if `path` is not a readable regular file of at most `max_bytes`.
Buffer ReadFile(const std::filesystem::path& path, uint64_t max_bytes = std::numeric_limits<uint64_t>::max());

// At most the first `bytes` bytes.
Buffer ReadFileStart(const std::filesystem::path& path, uint64_t bytes);

// All that a file or a pipe has to give.
Bytes ReadStream(const std::filesystem::path& path);

// Equal for all the names and links of one file.
struct FileId {
  uint64_t device = 0;
  uint64_t number = 0;

  friend auto operator<=>(const FileId&, const FileId&) = default;
};
std::optional<FileId> IdOf(const std::filesystem::path& path);

// A file that takes its name only on Commit. Until then any earlier file of that name stays as it is. Where
// the system allows it the draft has no name at all, so that not even a kill leaves anything behind.
class AtomicFile {
 public:
  // Creates missing parent folders. All members throw errors that name `path`.
  explicit AtomicFile(std::filesystem::path path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  // Optional: claims the disk space at once, which also speeds up the writes.
  void Reserve(uint64_t size);
  // May be called from several threads.
  void WriteAt(uint64_t offset, ByteView bytes);
  void Commit();

 private:
  [[noreturn]] void FailWith(int error) const;

  std::filesystem::path path_;
  std::filesystem::path draft_;  // Empty while the draft has no name.
  int descriptor_ = -1;
};

// One AtomicFile, written and committed.
void WriteFile(const std::filesystem::path& path, ByteView bytes);

}  // namespace lintex::os
