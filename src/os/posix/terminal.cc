#include "os/terminal.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace lintex::os {

std::vector<std::string> StartProgram(int argc, const char* const* argv) {
  // A new file takes the lowest free number, which must not be that of a closed standard stream. Each is
  // opened for the direction that is not used, so that using it still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  // A write past the limit on file sizes then fails like a full disk, and does not end the process.
  std::signal(SIGXFSZ, SIG_IGN);  // NOLINT(performance-no-int-to-ptr)
  return {argv + std::min(argc, 1), argv + argc};
}

bool WriteText(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

bool IsTerminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

int TerminalColumns(std::FILE* stream) {
  if (!IsTerminal(stream)) return 0;
  winsize size{};
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool ShowsColor(std::FILE* stream) { return TerminalColumns(stream) > 0; }

}  // namespace lintex::os
