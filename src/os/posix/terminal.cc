#include "os/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>

namespace lintex::os {

int TerminalColumns(std::FILE* stream) {
  if (isatty(fileno(stream)) == 0) return 0;
  winsize size{};
  return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void IgnoreFileSizeSignal() { std::signal(SIGXFSZ, SIG_IGN); }  // NOLINT(performance-no-int-to-ptr)

}  // namespace lintex::os
