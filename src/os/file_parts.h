// What file.cc and the file.cc of each system need of each other.
#pragma once

#include <cstdio>
#include <memory>

#include "os/file.h"

namespace lintex::os {

// macOS and Windows cannot read or write 4 GiB in one call.
inline constexpr size_t kMostBytesAtOnce = size_t{1} << 30;

// Each system has its own. The members throw the cause, without the name.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  uint64_t Size() const;  // Throws unless it is a regular file.
  // How many bytes came, which is 0 only at the end.
  size_t ReadSome(uint8_t* bytes, size_t size) const;

 private:
  Handle handle_;
};

// Each system has its own. Null, with errno set, if the file or pipe cannot be opened.
std::FILE* OpenStream(const std::filesystem::path& path);
unsigned ProcessId();

// An errno value or another error in words, to stand inside a sentence.
std::string Describe(int error);
std::string Describe(std::error_code error);
[[noreturn]] void FailToWrite(const std::filesystem::path& path, std::string_view cause);

// Refuses a path that is taken by anything but a regular file, and makes its missing folders.
void PrepareToWrite(const std::filesystem::path& path);
std::filesystem::path FolderOf(const std::filesystem::path& path);
// A new name beside `path`, which RemoveTempFiles knows.
std::filesystem::path TempPathFor(const std::filesystem::path& path);

}  // namespace lintex::os
