#include "os/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/vfs.h>
#else
#include <sys/mount.h>
#endif

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <climits>
#include <system_error>

#include "base/text.h"
#include "os/file_parts.h"

namespace lintex::os {
namespace {

// A program may run with its standard streams closed. A file that took one's number would receive its
// messages.
int OpenFile(const char* path, int flags, mode_t mode = 0, int folder = AT_FDCWD) {
  const int descriptor = openat(folder, path, flags, mode);
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

[[noreturn]] void FailWith(const fs::path& path, int error) { FailToWrite(path, Describe(error)); }

// A path as its open folder and its name. The whole path of a temporary file may pass PATH_MAX where that of
// its output does not.
class NameInFolder {
 public:
  explicit NameInFolder(const fs::path& path) : name_(path) {
    if (path.native().size() < PATH_MAX) return;
    const int folder = OpenFile(FolderOf(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return;
    folder_ = folder;
    name_ = path.filename();
  }
  ~NameInFolder() {
    if (folder_ != AT_FDCWD) close(folder_);
  }
  NameInFolder(const NameInFolder&) = delete;
  NameInFolder& operator=(const NameInFolder&) = delete;

  int folder() const { return folder_; }
  const char* name() const { return name_.c_str(); }

 private:
  int folder_ = AT_FDCWD;
  fs::path name_;
};

// Returns errno, or 0.
int WriteAll(int descriptor, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return count < 0 ? errno : ENOSPC;
    bytes = bytes.subspan(static_cast<size_t>(count));
  }
  return 0;
}

// Whether other machines may have the file open.
bool IsOnNetworkDisk(int descriptor) {
  struct statfs disk {};
  if (fstatfs(descriptor, &disk) != 0) return true;
#ifdef __linux__
  constexpr uint32_t kNetworkDisks[] = {
      0x00006969,  // NFS
      0xFF534D42,  // CIFS
      0xFE534D42,  // SMB 2 and 3
      0x0BD00BD0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0x5346414F,  // AFS
      0x01021997,  // 9P, as in WSL
      0x65735546,  // FUSE, as for SSHFS and GlusterFS
  };
  return std::ranges::count(kNetworkDisks, static_cast<uint32_t>(disk.f_type)) > 0;
#else
  return (disk.f_flags & MNT_LOCAL) == 0;
#endif
}

#ifdef __APPLE__
timespec ModifiedTime(const struct stat& status) { return status.st_mtimespec; }
timespec ChangedTime(const struct stat& status) { return status.st_ctimespec; }
#else
timespec ModifiedTime(const struct stat& status) { return status.st_mtim; }
timespec ChangedTime(const struct stat& status) { return status.st_ctim; }
#endif

FileStamp ToStamp(const struct stat& status) {
  // Unsigned, so that a date past 2262 wraps instead of overflowing.
  const auto since_epoch = [](const timespec& time) {
    return std::chrono::nanoseconds(static_cast<uint64_t>(time.tv_sec) * 1'000'000'000 + time.tv_nsec);
  };
  return {{static_cast<uint64_t>(status.st_dev), status.st_ino},
          static_cast<uint64_t>(status.st_size),
          since_epoch(ModifiedTime(status)),
          since_epoch(ChangedTime(status))};
}

}  // namespace

// O_NONBLOCK, because opening a pipe would otherwise wait for a writer.
InputFile::InputFile(const fs::path& path)
    : handle_(OpenFile(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (handle_ < 0) Fail("cannot open: {}", Describe(errno));
}

InputFile::~InputFile() { close(handle_); }

uint64_t InputFile::Size() const {
  struct stat status {};
  if (fstat(handle_, &status) != 0) Fail("cannot read: {}", Describe(errno));
  if (!S_ISREG(status.st_mode)) Fail("cannot read: not a regular file");
  return static_cast<uint64_t>(status.st_size);
}

size_t InputFile::ReadSome(uint8_t* bytes, size_t size) const {
  while (true) {
    const ssize_t count = read(handle_, bytes, std::min(size, kMostBytesAtOnce));
    if (count >= 0) return static_cast<size_t>(count);
    if (errno != EINTR) Fail("cannot read: {}", Describe(errno));
  }
}

std::FILE* OpenStream(const fs::path& path) { return std::fopen(path.c_str(), "rb"); }

unsigned ProcessId() { return getpid(); }

bool GlobMatchesAny(const std::string& pattern) {
  glob_t matches{};
  const bool any = glob(pattern.c_str(), GLOB_NOSORT, nullptr, &matches) == 0;
  globfree(&matches);
  return any;
}

std::optional<FileStamp> StampOf(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return ToStamp(status);
}

std::optional<FileId> IdOfStandardInput() {
  struct stat status {};
  if (fstat(STDIN_FILENO, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return ToStamp(status).id;
}

void Touch(const fs::path& path) { utimensat(AT_FDCWD, path.c_str(), nullptr, AT_SYMLINK_NOFOLLOW); }

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  PrepareToWrite(path_);
#ifdef O_TMPFILE
  static const bool can_link = access("/proc/self/fd", X_OK) == 0;
  if (can_link) handle_ = OpenFile(FolderOf(path_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
  if (handle_ < 0) {
    temp_path_ = TempPathFor(path_);
    const NameInFolder temp(temp_path_);
    handle_ = OpenFile(temp.name(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666, temp.folder());
    if (handle_ < 0) FailWith(path_, errno);
  }
}

AtomicFile::~AtomicFile() {
  if (handle_ >= 0) close(handle_);
  if (temp_path_.empty()) return;
  const NameInFolder temp(temp_path_);
  unlinkat(temp.folder(), temp.name(), 0);
}

void AtomicFile::Reserve([[maybe_unused]] uint64_t size) {
#ifdef __linux__
  // Other failures only mean that this file system cannot reserve.
  if (fallocate(handle_, 0, 0, static_cast<off_t>(size)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
    FailWith(path_, errno);
  }
#endif
}

void AtomicFile::WriteAt(uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        pwrite(handle_, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) FailWith(path_, count < 0 ? errno : ENOSPC);
    bytes = bytes.subspan(static_cast<size_t>(count));
    offset += static_cast<uint64_t>(count);
  }
}

FileStamp AtomicFile::Seal() {
  struct stat status {};
  if (fstat(handle_, &status) != 0) FailWith(path_, errno);
  constexpr int kMicrosecond = 1000;
  std::array<timespec, 2> times = {{{0, UTIME_OMIT}, ModifiedTime(status)}};
  times[1].tv_nsec += times[1].tv_nsec >= kMicrosecond ? -kMicrosecond : kMicrosecond;
  if (futimens(handle_, times.data()) == 0 && fstat(handle_, &status) != 0) FailWith(path_, errno);
  return ToStamp(status);
}

void AtomicFile::Commit() {
  if (temp_path_.empty()) {
    const std::string self = fmt::format("/proc/self/fd/{}", handle_);
    const auto link_as = [&](const fs::path& path) {
      const NameInFolder link(path);
      return linkat(AT_FDCWD, self.c_str(), link.folder(), link.name(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(path_)) return;
    // A link cannot replace a file; a rename can.
    temp_path_ = TempPathFor(path_);
    if (!link_as(temp_path_)) FailWith(path_, errno);
  }
  // Network file systems report a full disk as late as this.
  if (close(std::exchange(handle_, -1)) != 0) FailWith(path_, errno);
  const NameInFolder temp(temp_path_);
  if (renameat(temp.folder(), temp.name(), AT_FDCWD, path_.c_str()) != 0) FailWith(path_, errno);
  temp_path_.clear();
}

void ForEachEntry(const fs::path& folder, const std::function<void(std::string_view, bool)>& on_entry) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
  if (!listing) return;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name == "." || name == "..") continue;
    std::error_code ignored;
    // Some file systems give no type.
    on_entry(name, entry->d_type == DT_UNKNOWN ? fs::is_directory(fs::symlink_status(folder / name, ignored))
                                               : entry->d_type == DT_DIR);
  }
}

void AppendToFile(const fs::path& path, ByteView bytes) {
  const int descriptor =
      OpenFile(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK | O_NOFOLLOW, 0666);
  if (descriptor < 0) FailWith(path, errno);
  const off_t old_size = lseek(descriptor, 0, SEEK_END);
  int error = WriteAll(descriptor, bytes);
  // Half a record would spoil the next one too.
  if (error != 0 && old_size >= 0 && ftruncate(descriptor, old_size) != 0) error = errno;
  if (close(descriptor) != 0) FailWith(path, errno);
  if (error != 0) FailWith(path, error);
}

bool FileLock::LockWithSystem(const fs::path& path) {
  const auto open_it = [&] { return OpenFile(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666); };
  handle_ = open_it();
  if (handle_ < 0 && errno == ENOENT) {
    std::error_code ignored;
    fs::create_directories(FolderOf(path), ignored);
    handle_ = open_it();
  }
  if (handle_ < 0) FailWith(path, errno);
  while (flock(handle_, LOCK_EX) != 0) {
    if (errno != EINTR) return false;
  }
  return !IsOnNetworkDisk(handle_);
}

void FileLock::UnlockWithSystem() { close(std::exchange(handle_, kNoHandle)); }

}  // namespace lintex::os
