#include "os/terminal.h"

#include <fcntl.h>
#include <io.h>

#include <bit>
#include <cstdlib>

#include "os/windows/win32.h"
// After windows.h.
#include <shellapi.h>

namespace lintex::os {
namespace {

HANDLE HandleOf(std::FILE* stream) { return std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream))); }

// The console outlives the program, and is left as it was found.
void ShowUtf8UntilExit() {
  static const UINT code_page = GetConsoleOutputCP();
  if (code_page == 0 || code_page == CP_UTF8) return;
  SetConsoleOutputCP(CP_UTF8);
  std::atexit([] { SetConsoleOutputCP(code_page); });
  // Ctrl-C then ends the process as usual, which takes its unfinished files and its readers with it.
  SetConsoleCtrlHandler(
      [](DWORD) -> BOOL {
        SetConsoleOutputCP(code_page);
        return FALSE;
      },
      TRUE);
}

}  // namespace

std::vector<std::string> StartProgram(int, const char* const*) {
  for (std::FILE* stream : {stdin, stdout, stderr}) {
    if (_fileno(stream) >= 0) _setmode(_fileno(stream), _O_BINARY);
  }
  ShowUtf8UntilExit();
  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count),
                                                               LocalFree);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(FromUtf16(wide[i]));
  return arguments;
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
