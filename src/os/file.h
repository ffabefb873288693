// Reading files whole, and writing them so that a failure leaves nothing half done.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "os/buffer.h"
#include "os/folder_lock.h"
#include "os/handle.h"

namespace lintex::os {

// Throws the cause, without the name, if `path` is not a readable regular file of at most `max_bytes`.
Buffer ReadFile(const std::filesystem::path& path, uint64_t max_bytes = std::numeric_limits<uint64_t>::max());

// At most the first `bytes` bytes.
Buffer ReadFileStart(const std::filesystem::path& path, uint64_t bytes);

// Hands over all of a regular file in order, a small block at a time.
void ReadInBlocks(const std::filesystem::path& path, const std::function<void(ByteView)>& on_block);

// All that a file or a pipe has to give. They throw as soon as that is more than `max_bytes`.
Bytes ReadStream(const std::filesystem::path& path, uint64_t max_bytes);
Bytes ReadStandardInput(uint64_t max_bytes);
void ReadStandardInputInBlocks(const std::function<void(ByteView)>& on_block);

// Whether any file matches this pattern of the POSIX shell, in which a backslash escapes. Never on Windows.
bool GlobMatchesAny(const std::string& pattern);

// Calls `on_entry` with each name in a folder, and whether it is a folder and no link to one. It is several
// times as fast as std::filesystem, which makes a whole path of each. A folder that cannot be read has no
// entries.
void ForEachEntry(const std::filesystem::path& folder,
                  const std::function<void(std::string_view name, bool is_folder)>& on_entry);

// Equal for all the names and links of one file.
struct FileId {
  uint64_t device = 0;
  uint64_t number = 0;

  friend auto operator<=>(const FileId&, const FileId&) = default;
};
std::optional<FileId> IdOf(const std::filesystem::path& path);
// Empty unless it is redirected from a file.
std::optional<FileId> IdOfStandardInput();

struct FileStamp {
  FileId id;
  uint64_t size = 0;
  // Since 1970. `changed` follows every change to the file or its times, and cannot be set.
  std::chrono::nanoseconds modified{};
  std::chrono::nanoseconds changed{};
};
std::optional<FileStamp> StampOf(const std::filesystem::path& path);

// Sets its modification time to now, by the clock of the disk that holds it where the system can. Leave to
// write the file is enough. A failure is passed over.
void Touch(const std::filesystem::path& path);

// A file that takes its name only on Commit. Until then any earlier file of that name stays as it is. Where
// the system allows it, the temporary file ends with the process, so that not even a kill leaves it behind.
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
  // Call it between the last write and Commit. It moves the modification time off the tick of the file
  // system's clock, so that even a write within that tick changes it.
  FileStamp Seal();
  void Commit();

 private:
  std::filesystem::path path_;
  std::filesystem::path temp_path_;  // Empty while the temporary file has no name.
  Handle handle_ = kNoHandle;
};

// One AtomicFile, written and committed.
void WriteFile(const std::filesystem::path& path, ByteView bytes);

// Removes the temporary files of AtomicFiles in `folder` that nothing has written to for `age`.
void RemoveTempFiles(const std::filesystem::path& folder, std::chrono::seconds age);

// Creates the file if need be, and follows no link. If not all the bytes fit, it adds none, and throws an
// error that names it. Processes that share the file must hold a FileLock, since NFS does not append
// atomically.
void AppendToFile(const std::filesystem::path& path, ByteView bytes);

// Waits until no other FileLock holds `path`, in any process on any machine. Creates the file and its
// folders, or throws. A kill releases it.
//
// A network disk may refuse the system's lock, or grant it to each machine by itself. There, and wherever
// that lock fails, a FolderLock is taken too. So hold it only for a moment.
class FileLock {
 public:
  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  // Each system has its own. The result says whether that lock keeps out all others.
  bool LockWithSystem(const std::filesystem::path& path);
  void UnlockWithSystem();

  Handle handle_ = kNoHandle;
  std::optional<FolderLock> folder_lock_;
};

}  // namespace lintex::os
