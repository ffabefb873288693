#include "cli/print.h"

#include <cstdio>
#include <cstdlib>

#include "base/text.h"
#include "base/words.h"
#include "os/terminal.h"

namespace lintex::cli {
namespace {

bool UseColor() {
  const char* no_color = std::getenv("NO_COLOR");
  return (no_color == nullptr || *no_color == '\0') && os::ShowsColor(stderr);
}

}  // namespace

void PrintResult(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    Fail("cannot write to standard output");
  }
}

void PrintMessage(Severity level, std::string_view text) {
  static const bool use_color = UseColor();
  const int color = level == Severity::kError ? 31 : level == Severity::kWarning ? 33 : 36;
  const std::string label =
      use_color ? fmt::format("\x1b[1;{}m{}:\x1b[0m", color, Name(level)) : fmt::format("{}:", Name(level));
  std::fputs(fmt::format("{} {}\n", label, Printable(text)).c_str(), stderr);
}

}  // namespace lintex::cli
