#include "os/file.h"

#include <atomic>
#include <cerrno>

#include "base/text.h"
#include "os/file_parts.h"
#include "os/status.h"

namespace lintex::os {
namespace {

constexpr std::string_view kTempPrefix = ".lintex-";
constexpr std::string_view kTempSuffix = ".tmp";

void ReadInto(const InputFile& file, uint8_t* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const size_t count = file.ReadSome(bytes + done, size - done);
    if (count == 0) Fail("cannot read: the file shrank while it was being read");
    done += count;
  }
}

Buffer Read(const InputFile& file, uint64_t size) {
  Buffer buffer(size);
  ReadInto(file, buffer.data(), size);
  return buffer;
}

void ReadStreamInBlocks(std::FILE* file, const std::function<void(ByteView)>& on_block) {
  Bytes block(64 << 10);
  while (const size_t count = std::fread(block.data(), 1, block.size(), file))
    on_block({block.data(), count});
  if (std::ferror(file) != 0) Fail("cannot read: {}", Describe(errno));
}

Bytes ReadToEnd(std::FILE* file, uint64_t max_bytes) {
  Bytes bytes;
  ReadStreamInBlocks(file, [&](ByteView block) {
    if (bytes.size() + block.size() > max_bytes)
      Fail("is too long; the limit for such a file is {} MiB", max_bytes >> 20);
    Append(bytes, block);
  });
  return bytes;
}

// std::filesystem::create_directories knows no root that starts with \\?\.
std::error_code MakeFolders(const fs::path& folder) {
  if (IsFolder(folder)) return {};
  if (folder.has_relative_path() && folder.has_parent_path() && !Exists(folder.parent_path())) {
    if (const std::error_code error = MakeFolders(folder.parent_path())) return error;
  }
  std::error_code error;
  fs::create_directory(SystemPath(folder), error);
  return error == std::errc::file_exists ? std::make_error_code(std::errc::not_a_directory) : error;
}

}  // namespace

std::string Describe(std::error_code error) {
  return ToLower(ValidUtf8(error.default_error_condition().message()));
}

std::string Describe(int error) { return ToLower(std::generic_category().message(error)); }

void FailToWrite(const fs::path& path, std::string_view cause) {
  Fail("cannot write {}: {}", ToUtf8(path), cause);
}

fs::path FolderOf(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

void PrepareToWrite(const fs::path& path) {
  // Renaming over a device or a pipe would replace it rather than write to it.
  const fs::file_status status = Status(path);
  if (fs::exists(status) && !fs::is_regular_file(status))
    FailToWrite(path, "it exists and is not a regular file");
  if (const std::error_code error = MakeFolders(FolderOf(path))) FailToWrite(path, Describe(error));
}

// The clock keeps apart machines that share a folder and happen to share a process id.
fs::path TempPathFor(const fs::path& path) {
  static std::atomic<unsigned> counter;
  return FolderOf(path) / fmt::format("{}{}-{}-{:x}{}", kTempPrefix, ProcessId(), counter++,
                                      std::chrono::steady_clock::now().time_since_epoch().count(),
                                      kTempSuffix);
}

Buffer ReadFile(const fs::path& path, uint64_t max_bytes) {
  const InputFile file(path);
  const uint64_t size = file.Size();
  if (size > max_bytes) Fail("has {} bytes; the limit for such a file is {} MiB", size, max_bytes >> 20);
  return Read(file, size);
}

Buffer ReadFileStart(const fs::path& path, uint64_t bytes) {
  const InputFile file(path);
  return Read(file, std::min(file.Size(), bytes));
}

void ReadInBlocks(const fs::path& path, const std::function<void(ByteView)>& on_block) {
  constexpr uint64_t kBlockBytes = 256 << 10;  // It stays in the cache.
  const InputFile file(path);
  uint64_t left = file.Size();
  Buffer block(std::min(left, kBlockBytes));
  while (left > 0) {
    const size_t size = std::min(left, kBlockBytes);
    ReadInto(file, block.data(), size);
    on_block({block.data(), size});
    left -= size;
  }
}

Bytes ReadStream(const fs::path& path, uint64_t max_bytes) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(OpenStream(path), std::fclose);
  if (!file) Fail("cannot open: {}", Describe(errno));
  return ReadToEnd(file.get(), max_bytes);
}

Bytes ReadStandardInput(uint64_t max_bytes) { return ReadToEnd(stdin, max_bytes); }

void ReadStandardInputInBlocks(const std::function<void(ByteView)>& on_block) {
  ReadStreamInBlocks(stdin, on_block);
}

std::optional<FileId> IdOf(const fs::path& path) {
  const std::optional<FileStamp> stamp = StampOf(path);
  return stamp ? std::optional(stamp->id) : std::nullopt;
}

void WriteFile(const fs::path& path, ByteView bytes) {
  AtomicFile file(path);
  file.WriteAt(0, bytes);
  file.Commit();
}

void RemoveTempFiles(const fs::path& folder, std::chrono::seconds age) {
  const auto oldest_kept = std::chrono::system_clock::now().time_since_epoch() - age;
  ForEachEntry(folder, [&](std::string_view name, bool is_folder) {
    if (is_folder || !name.starts_with(kTempPrefix) || !name.ends_with(kTempSuffix)) return;
    const fs::path file = folder / PathFromUtf8(name);
    const std::optional<FileStamp> stamp = StampOf(file);
    if (stamp && stamp->modified < oldest_kept) Remove(file);
  });
}

FileLock::FileLock(const fs::path& path) {
  if (LockWithSystem(path)) return;
  try {
    folder_lock_.emplace(fs::path(path) += ".held");
  } catch (...) {
    UnlockWithSystem();
    throw;
  }
}

FileLock::~FileLock() {
  folder_lock_.reset();
  UnlockWithSystem();
}

}  // namespace lintex::os
