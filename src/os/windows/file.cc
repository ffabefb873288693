#include "os/file.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "base/spelling.h"
#include "base/text.h"
#include "os/file_parts.h"
#include "os/status.h"
#include "os/windows/win32.h"

namespace lintex::os {
namespace {

[[noreturn]] void FailWithLastError(const fs::path& path) { FailToWrite(path, DescribeLastError()); }

// Windows would write to a device, to a stream inside another file, or to a file of a shorter name.
void CheckNames(const fs::path& path) {
  for (const fs::path& part : PathFromUtf8(ToUtf8(path)).relative_path()) {
    const std::string name = ToUtf8(part);
    if (name.empty() || name == "." || name == "..") continue;
    if (IsWindowsDevice(name))
      FailToWrite(path, fmt::format("Windows reserves the name {}", QuoteName(name)));
    if (name.find_first_of("<>:\"|?*") != std::string::npos || name.ends_with('.') || name.ends_with(' '))
      FailToWrite(path, fmt::format("Windows does not allow the name {}", QuoteName(name)));
  }
}

template <typename Info>
bool SetInfo(HANDLE file, FILE_INFO_BY_HANDLE_CLASS kind, Info info) {
  return SetFileInformationByHandle(file, kind, &info, sizeof(info)) != 0;
}

bool DeleteOnClose(HANDLE file, bool on) {
  return SetInfo(file, FileDispositionInfo, FILE_DISPOSITION_INFO{on});
}

// Unsigned, so that a date past 2262 wraps instead of overflowing.
std::chrono::nanoseconds SinceEpoch(LARGE_INTEGER time) {
  constexpr uint64_t kTicksFrom1601To1970 = 116'444'736'000'000'000;
  return std::chrono::nanoseconds((static_cast<uint64_t>(time.QuadPart) - kTicksFrom1601To1970) * 100);
}

std::optional<FileStamp> StampOfHandle(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION info{};
  FILE_BASIC_INFO times{};
  if (!GetFileInformationByHandle(file, &info) ||
      !GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof(times)))
    return std::nullopt;
  FileId id = {info.dwVolumeSerialNumber, uint64_t{info.nFileIndexHigh} << 32 | info.nFileIndexLow};
  // On ReFS, a file's number takes 128 bits.
  if (FILE_ID_INFO wide{}; GetFileInformationByHandleEx(file, FileIdInfo, &wide, sizeof(wide))) {
    const auto halves = LoadAs<std::array<uint64_t, 2>>(wide.FileId.Identifier);
    if (halves[1] != 0) id = {wide.VolumeSerialNumber ^ halves[1], halves[0]};
  }
  if (times.ChangeTime.QuadPart == 0) times.ChangeTime = times.LastWriteTime;  // FAT keeps none.
  return FileStamp{id, uint64_t{info.nFileSizeHigh} << 32 | info.nFileSizeLow,
                   SinceEpoch(times.LastWriteTime), SinceEpoch(times.ChangeTime)};
}

bool IsReadOnly(const fs::path& path) {
  const DWORD attributes = GetFileAttributesW(SystemPath(path).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) != 0;
}

// Virus scanners, indexers and editors open a file whenever it changes, and a scan of a large one takes
// seconds. To a rename, a file that is open shows as a denial.
template <typename Attempt>
bool DespiteBriefUse(const Attempt& attempt) {
  constexpr ULONGLONG kPatienceMs = 10'000;
  constexpr DWORD kLongestPauseMs = 250;
  const ULONGLONG start = GetTickCount64();
  for (DWORD pause_ms = 1;; pause_ms = std::min(2 * pause_ms, kLongestPauseMs)) {
    if (attempt()) return true;
    const DWORD error = GetLastError();
    const bool may_pass =
        error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION || error == ERROR_ACCESS_DENIED;
    if (!may_pass || GetTickCount64() - start > kPatienceMs) return false;
    Sleep(pause_ms);
  }
}

OwnedHandle OpenDespiteBriefUse(const fs::path& path, DWORD access, DWORD disposition, DWORD flags = 0) {
  OwnedHandle file;
  // Here a denial is a matter of rights, which no wait changes.
  DespiteBriefUse([&] {
    file = Open(path, access, disposition, flags);
    return file || GetLastError() == ERROR_ACCESS_DENIED;
  });
  return file;
}

// Replaces even a file that is open, if its readers allow that; they go on reading the old one. It needs
// Windows 10 of 2017, and NTFS or ReFS. Older headers lack the names.
bool RenameAsOnPosix(const fs::path& from, const fs::path& to) {
  constexpr auto kFileRenameInfoEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
  constexpr DWORD kReplaceIfExists = 1, kPosixSemantics = 2, kFlags = kReplaceIfExists | kPosixSemantics;
  const OwnedHandle file = Open(from, DELETE, OPEN_EXISTING);
  if (!file) return false;
  const std::wstring name = SystemPath(to).native();
  const auto name_bytes = static_cast<DWORD>(sizeof(wchar_t) * name.size());
  Bytes request(sizeof(FILE_RENAME_INFO) + name_bytes);  // With room for a closing zero.
  std::memcpy(request.data(), &kFlags, sizeof(kFlags));
  std::memcpy(&request[offsetof(FILE_RENAME_INFO, FileNameLength)], &name_bytes, sizeof(name_bytes));
  std::memcpy(&request[offsetof(FILE_RENAME_INFO, FileName)], name.data(), name_bytes);
  return SetFileInformationByHandle(file.get(), kFileRenameInfoEx, request.data(),
                                    static_cast<DWORD>(request.size())) != 0;
}

bool ReplaceByRenaming(const fs::path& from, const fs::path& to) {
  return RenameAsOnPosix(from, to) ||
         MoveFileExW(SystemPath(from).c_str(), SystemPath(to).c_str(), MOVEFILE_REPLACE_EXISTING) != 0;
}

}  // namespace

// A folder opens too, so that Size can say what is wrong with it.
InputFile::InputFile(const fs::path& path)
    : handle_(OpenDespiteBriefUse(path, GENERIC_READ, OPEN_EXISTING,
                                  FILE_FLAG_SEQUENTIAL_SCAN | FILE_FLAG_BACKUP_SEMANTICS)
                  .release()) {
  if (handle_ == kNoHandle) Fail("cannot open: {}", DescribeLastError());
}

InputFile::~InputFile() { CloseHandle(handle_); }

uint64_t InputFile::Size() const {
  FILE_STANDARD_INFO info{};
  const bool is_on_disk = GetFileType(handle_) == FILE_TYPE_DISK;
  if (is_on_disk && !GetFileInformationByHandleEx(handle_, FileStandardInfo, &info, sizeof(info)))
    Fail("cannot read: {}", DescribeLastError());
  if (!is_on_disk || info.Directory) Fail("cannot read: not a regular file");
  return info.EndOfFile.QuadPart;
}

size_t InputFile::ReadSome(uint8_t* bytes, size_t size) const {
  DWORD count = 0;
  if (!::ReadFile(handle_, bytes, static_cast<DWORD>(std::min(size, kMostBytesAtOnce)), &count, nullptr))
    Fail("cannot read: {}", DescribeLastError());
  return count;
}

std::FILE* OpenStream(const fs::path& path) { return _wfopen(SystemPath(path).c_str(), L"rb"); }

unsigned ProcessId() { return GetCurrentProcessId(); }

bool GlobMatchesAny(const std::string&) { return false; }

std::optional<FileStamp> StampOf(const fs::path& path) {
  const OwnedHandle file = OpenToAsk(path);
  return file ? StampOfHandle(file.get()) : std::nullopt;
}

std::optional<FileId> IdOfStandardInput() {
  HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
  if (GetFileType(input) != FILE_TYPE_DISK) return std::nullopt;
  const std::optional<FileStamp> stamp = StampOfHandle(input);
  return stamp ? std::optional(stamp->id) : std::nullopt;
}

void Touch(const fs::path& path) {
  const OwnedHandle file = OpenDespiteBriefUse(path, FILE_WRITE_ATTRIBUTES, OPEN_EXISTING);
  FILETIME now{};
  GetSystemTimeAsFileTime(&now);
  if (file) SetFileTime(file.get(), nullptr, nullptr, &now);
}

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  CheckNames(path_);
  PrepareToWrite(path_);
  temp_path_ = TempPathFor(path_);
  handle_ = Open(temp_path_, GENERIC_WRITE | FILE_READ_ATTRIBUTES | DELETE, CREATE_NEW).release();
  if (handle_ == kNoHandle) FailWithLastError(path_);
  DeleteOnClose(handle_, true);
}

AtomicFile::~AtomicFile() {
  if (handle_ != kNoHandle) CloseHandle(handle_);
  if (!temp_path_.empty()) Remove(temp_path_);
}

void AtomicFile::Reserve(uint64_t size) {
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = static_cast<LONGLONG>(size);
  if (!SetInfo(handle_, FileEndOfFileInfo, end) && GetLastError() == ERROR_DISK_FULL)
    FailWithLastError(path_);
}

void AtomicFile::WriteAt(uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    DWORD count = 0;
    if (!::WriteFile(handle_, bytes.data(), static_cast<DWORD>(std::min(bytes.size(), kMostBytesAtOnce)),
                     &count, &place))
      FailWithLastError(path_);
    bytes = bytes.subspan(count);
    offset += count;
  }
}

FileStamp AtomicFile::Seal() {
  constexpr int kMicrosecond = 10;
  FILE_BASIC_INFO now{};
  FILE_BASIC_INFO wanted{};  // What is 0 stays as it is.
  if (!GetFileInformationByHandleEx(handle_, FileBasicInfo, &now, sizeof(now))) FailWithLastError(path_);
  wanted.LastWriteTime.QuadPart = now.LastWriteTime.QuadPart - kMicrosecond;
  SetInfo(handle_, FileBasicInfo, wanted);
  const std::optional<FileStamp> stamp = StampOfHandle(handle_);
  if (!stamp) FailWithLastError(path_);
  return *stamp;
}

void AtomicFile::Commit() {
  if (IsReadOnly(path_)) FailToWrite(path_, "it is read-only");
  DeleteOnClose(handle_, false);  // If that fails, so does the move.
  if (!CloseHandle(std::exchange(handle_, kNoHandle))) FailWithLastError(path_);
  if (!DespiteBriefUse([&] { return ReplaceByRenaming(temp_path_, path_); })) {
    if (GetLastError() != ERROR_ACCESS_DENIED) FailWithLastError(path_);
    FailToWrite(path_, "another program has it open, or you may not replace it");
  }
  temp_path_.clear();
}

void ForEachEntry(const fs::path& folder, const std::function<void(std::string_view, bool)>& on_entry) {
  WIN32_FIND_DATAW entry{};
  const HANDLE search = FindFirstFileExW((SystemPath(folder) / "*").c_str(), FindExInfoBasic, &entry,
                                         FindExSearchNameMatch, nullptr, FIND_FIRST_EX_LARGE_FETCH);
  if (search == INVALID_HANDLE_VALUE) return;
  const std::unique_ptr<void, decltype(&FindClose)> listing(search, FindClose);
  do {
    const std::string name = FromUtf16(entry.cFileName);
    if (name == "." || name == "..") continue;
    // A junction is a link, whereas a folder that OneDrive manages is not.
    const bool is_link = (entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
                         IsReparseTagNameSurrogate(entry.dwReserved0);
    on_entry(name, (entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 && !is_link);
  } while (FindNextFileW(search, &entry));
}

void AppendToFile(const fs::path& path, ByteView bytes) {
  if (IsLink(path)) FailToWrite(path, "it is a link");
  const OwnedHandle file = OpenDespiteBriefUse(path, FILE_APPEND_DATA, OPEN_ALWAYS);
  DWORD count = 0;
  if (!file || !::WriteFile(file.get(), bytes.data(), static_cast<DWORD>(bytes.size()), &count, nullptr))
    FailWithLastError(path);
}

bool FileLock::LockWithSystem(const fs::path& path) {
  const auto open_it = [&] {
    return OpenDespiteBriefUse(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS).release();
  };
  handle_ = open_it();
  if (handle_ == kNoHandle && GetLastError() == ERROR_PATH_NOT_FOUND) {
    PrepareToWrite(path);
    handle_ = open_it();
  }
  if (handle_ == kNoHandle) FailWithLastError(path);
  OVERLAPPED start{};
  FILE_REMOTE_PROTOCOL_INFO remote{};  // Only a file on another machine has it.
  return LockFileEx(handle_, LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &start) &&
         !GetFileInformationByHandleEx(handle_, FileRemoteProtocolInfo, &remote, sizeof(remote));
}

void FileLock::UnlockWithSystem() {
  UnlockFile(handle_, 0, 0, 1, 0);  // Closing alone would release it only after a while.
  CloseHandle(std::exchange(handle_, kNoHandle));
}

}  // namespace lintex::os
