#include "os/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <system_error>

#include "base/text.h"
#include "os/posix/error_text.h"

namespace lintex::os {
namespace {

// A program may run with its standard streams closed. A file that took one's number would receive its
// messages.
int OpenFile(const char* path, int flags, mode_t mode = 0) {
  const int descriptor = open(path, flags, mode);
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

class InputFile {
 public:
  // O_NONBLOCK, because opening a pipe would otherwise wait for a writer.
  explicit InputFile(const fs::path& path)
      : descriptor_(OpenFile(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) Fail("cannot open: {}", Describe(errno));
  }
  ~InputFile() { close(descriptor_); }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  uint64_t Size() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) Fail("cannot read: {}", Describe(errno));
    if (!S_ISREG(status.st_mode)) Fail("cannot read: not a regular file");
    return static_cast<uint64_t>(status.st_size);
  }

  Buffer Read(uint64_t size) const {
    Buffer buffer(size);
    ReadInto(buffer.data(), size);
    return buffer;
  }

  void ReadInto(uint8_t* bytes, size_t size) const {
    for (size_t done = 0; done < size;) {
      const ssize_t count = read(descriptor_, bytes + done, size - done);
      if (count == 0) Fail("cannot read: the file shrank while it was being read");
      if (count < 0 && errno != EINTR) Fail("cannot read: {}", Describe(errno));
      if (count > 0) done += static_cast<size_t>(count);
    }
  }

 private:
  int descriptor_;
};

Bytes ReadToEnd(std::FILE* file, uint64_t max_bytes) {
  Bytes bytes;
  std::array<uint8_t, 4096> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file)) {
    if (bytes.size() + count > max_bytes)
      Fail("is too long; the limit for such a file is {} MiB", max_bytes >> 20);
    Append(bytes, {block.data(), count});
  }
  if (std::ferror(file) != 0) Fail("cannot read: {}", Describe(errno));
  return bytes;
}

fs::path FolderOf(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

[[noreturn]] void FailToWrite(const fs::path& path, int error) {
  Fail("cannot write {}: {}", ToUtf8(path), Describe(error));
}

FileStamp ToStamp(const struct stat& status) {
  // Unsigned, so that a date past 2262 wraps instead of overflowing.
  const auto since_epoch = [](const timespec& time) {
    return std::chrono::nanoseconds(static_cast<uint64_t>(time.tv_sec) * 1'000'000'000 + time.tv_nsec);
  };
  return {{status.st_dev, status.st_ino},
          static_cast<uint64_t>(status.st_size),
          since_epoch(status.st_mtim),
          since_epoch(status.st_ctim)};
}

constexpr std::string_view kTempPrefix = ".lintex-";
constexpr std::string_view kTempSuffix = ".tmp";

// The clock keeps apart machines that share a folder and happen to share a process id.
fs::path TempPathFor(const fs::path& path) {
  static std::atomic<unsigned> counter;
  return FolderOf(path) / fmt::format("{}{}-{}-{:x}{}", kTempPrefix, getpid(), counter++,
                                      std::chrono::steady_clock::now().time_since_epoch().count(),
                                      kTempSuffix);
}

}  // namespace

Buffer ReadFile(const fs::path& path, uint64_t max_bytes) {
  const InputFile file(path);
  const uint64_t size = file.Size();
  if (size > max_bytes) Fail("has {} bytes; the limit for such a file is {} MiB", size, max_bytes >> 20);
  return file.Read(size);
}

Buffer ReadFileStart(const fs::path& path, uint64_t bytes) {
  const InputFile file(path);
  return file.Read(std::min(file.Size(), bytes));
}

void ReadInBlocks(const fs::path& path, const std::function<void(ByteView)>& on_block) {
  constexpr uint64_t kBlockBytes = 256 << 10;  // It stays in the cache.
  const InputFile file(path);
  uint64_t left = file.Size();
  Buffer block(std::min(left, kBlockBytes));
  while (left > 0) {
    const size_t size = std::min(left, kBlockBytes);
    file.ReadInto(block.data(), size);
    on_block({block.data(), size});
    left -= size;
  }
}

Bytes ReadStream(const fs::path& path, uint64_t max_bytes) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) Fail("cannot open: {}", Describe(errno));
  return ReadToEnd(file.get(), max_bytes);
}

Bytes ReadStandardInput(uint64_t max_bytes) { return ReadToEnd(stdin, max_bytes); }

bool GlobMatchesAny(const std::string& pattern) {
  glob_t matches{};
  const bool any = glob(pattern.c_str(), GLOB_NOSORT, nullptr, &matches) == 0;
  globfree(&matches);
  return any;
}

std::optional<FileId> IdOf(const fs::path& path) {
  const std::optional<FileStamp> stamp = StampOf(path);
  return stamp ? std::optional(stamp->id) : std::nullopt;
}

std::optional<FileStamp> StampOf(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return ToStamp(status);
}

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  // Renaming over a device or a pipe would replace it rather than write to it.
  const fs::file_status status = fs::status(path_, error);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    Fail("cannot write {}: it exists and is not a regular file", ToUtf8(path_));
  }
  fs::create_directories(FolderOf(path_), error);
  if (error) FailWith(error.value());
#ifdef O_TMPFILE
  static const bool can_link = access("/proc/self/fd", X_OK) == 0;
  if (can_link) descriptor_ = OpenFile(FolderOf(path_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
  if (descriptor_ < 0) {
    temp_path_ = TempPathFor(path_);
    descriptor_ = OpenFile(temp_path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ < 0) FailWith(errno);
  }
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temp_path_.empty()) unlink(temp_path_.c_str());
}

void AtomicFile::Reserve([[maybe_unused]] uint64_t size) {
#ifdef __linux__
  // Other failures only mean that this file system cannot reserve.
  if (fallocate(descriptor_, 0, 0, static_cast<off_t>(size)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
    FailWith(errno);
  }
#endif
}

void AtomicFile::WriteAt(uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) FailWith(count < 0 ? errno : ENOSPC);
    bytes = bytes.subspan(static_cast<size_t>(count));
    offset += static_cast<uint64_t>(count);
  }
}

FileStamp AtomicFile::Seal() {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) FailWith(errno);
  constexpr int kMicrosecond = 1000;
  std::array<timespec, 2> times = {{{0, UTIME_OMIT}, status.st_mtim}};
  times[1].tv_nsec += times[1].tv_nsec >= kMicrosecond ? -kMicrosecond : kMicrosecond;
  if (futimens(descriptor_, times.data()) == 0 && fstat(descriptor_, &status) != 0) FailWith(errno);
  return ToStamp(status);
}

void AtomicFile::Commit() {
  if (temp_path_.empty()) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    const auto link_as = [&](const fs::path& name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(path_)) return;
    // A link cannot replace a file; a rename can.
    temp_path_ = TempPathFor(path_);
    if (!link_as(temp_path_)) FailWith(errno);
  }
  // Network file systems report a full disk as late as this.
  if (close(std::exchange(descriptor_, -1)) != 0) FailWith(errno);
  if (rename(temp_path_.c_str(), path_.c_str()) != 0) FailWith(errno);
  temp_path_.clear();
}

void AtomicFile::FailWith(int error) const { FailToWrite(path_, error); }

void WriteFile(const fs::path& path, ByteView bytes) {
  AtomicFile file(path);
  file.WriteAt(0, bytes);
  file.Commit();
}

void RemoveTempFiles(const fs::path& folder, std::chrono::seconds age) {
  // Unlike a directory_iterator, this builds no path for each of the thousands of other entries.
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
  if (!listing) return;
  const auto oldest_kept = std::chrono::system_clock::now().time_since_epoch() - age;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (!name.starts_with(kTempPrefix) || !name.ends_with(kTempSuffix)) continue;
    const std::optional<FileStamp> stamp = StampOf(folder / name);
    if (stamp && stamp->modified < oldest_kept) unlink((folder / name).c_str());
  }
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
  if (descriptor < 0) FailToWrite(path, errno);
  const ssize_t count = write(descriptor, bytes.data(), bytes.size());
  const int error = count < 0 ? errno : static_cast<size_t>(count) < bytes.size() ? ENOSPC : 0;
  if (close(descriptor) != 0) FailToWrite(path, errno);
  if (error != 0) FailToWrite(path, error);
}

FileLock::FileLock(const fs::path& path) {
  const auto open_it = [&] { return OpenFile(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666); };
  descriptor_ = open_it();
  if (descriptor_ < 0 && errno == ENOENT) {
    std::error_code ignored;
    fs::create_directories(FolderOf(path), ignored);
    descriptor_ = open_it();
  }
  if (descriptor_ < 0) FailToWrite(path, errno);
  while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
  }
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace lintex::os
