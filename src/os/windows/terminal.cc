#include "os/terminal.h"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <bit>

#include "os/windows/win32.h"
// After windows.h.
#include <shellapi.h>

namespace lintex::os {
namespace {

HANDLE HandleOf(std::FILE* stream) { return std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream))); }

}  // namespace

std::vector<std::string> StartProgram(int, const char* const*) {
  for (std::FILE* stream : {stdin, stdout, stderr}) {
    if (_fileno(stream) >= 0) _setmode(_fileno(stream), _O_BINARY);
  }
  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count),
                                                               LocalFree);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(FromUtf16(wide[i]));
  return arguments;
}

// A console gets UTF-16. The C runtime would hand it the bytes of a letter one by one, in the wrong code
// page.
bool WriteText(std::FILE* stream, std::string_view text) {
  if (TerminalColumns(stream) == 0)
    return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
  const std::wstring wide = ToUtf16(text);
  for (std::wstring_view rest = wide; !rest.empty();) {
    auto count = static_cast<DWORD>(std::min<size_t>(rest.size(), 8192));
    if (count < rest.size() && IS_HIGH_SURROGATE(rest[count - 1])) --count;
    if (!WriteConsoleW(HandleOf(stream), rest.data(), count, &count, nullptr) || count == 0) return false;
    rest.remove_prefix(count);
  }
  return true;
}

// _isatty would also be true of NUL.
bool IsTerminal(std::FILE* stream) {
  DWORD mode = 0;
  return _fileno(stream) >= 0 && GetConsoleMode(HandleOf(stream), &mode);
}

int TerminalColumns(std::FILE* stream) {
  CONSOLE_SCREEN_BUFFER_INFO console{};
  if (_fileno(stream) < 0 || !GetConsoleScreenBufferInfo(HandleOf(stream), &console)) return 0;
  return console.srWindow.Right - console.srWindow.Left + 1;
}

// A console takes the codes once it is asked to, from Windows 10 on.
bool ShowsColor(std::FILE* stream) {
  DWORD mode = 0;
  return TerminalColumns(stream) > 0 && GetConsoleMode(HandleOf(stream), &mode) &&
         SetConsoleMode(HandleOf(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

}  // namespace lintex::os
