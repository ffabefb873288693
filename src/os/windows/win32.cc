#include "os/windows/win32.h"

#include <system_error>

#include "base/text.h"
#include "os/file_parts.h"
#include "os/status.h"

namespace lintex::os {

OwnedHandle Open(const fs::path& path, DWORD access, DWORD disposition, DWORD flags) {
  const HANDLE handle =
      CreateFileW(SystemPath(path).c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, disposition, flags, nullptr);
  return OwnedHandle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

std::string DescribeLastError() {
  const DWORD error = GetLastError();
  if (error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION) return "another program has it open";
  if (error == ERROR_INVALID_NAME) return "no file can have such a name";
  // The words of errno where it has any, since those are English on every system.
  return Describe(std::error_code(static_cast<int>(error), std::system_category()));
}

std::wstring ToUtf16(std::string_view utf8) {
  std::wstring utf16(utf8.size(), L'\0');
  const auto size = static_cast<int>(utf8.size());
  utf16.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, utf16.data(), size));
  return utf16;
}

std::string FromUtf16(std::wstring_view utf16) {
  std::string utf8(3 * utf16.size(), '\0');
  const auto size = static_cast<int>(utf16.size());
  utf8.resize(WideCharToMultiByte(CP_UTF8, 0, utf16.data(), size, utf8.data(), 3 * size, nullptr, nullptr));
  return utf8;
}

}  // namespace lintex::os
