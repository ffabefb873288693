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
  if (!os::WriteText(stdout, text)) Fail("cannot write to standard output");
}

void PrintStatus(std::string_view text) { os::WriteText(stderr, text); }

void PrintMessage(Severity level, std::string_view text) {
  static const bool use_color = UseColor();
  const int color = level == Severity::kError ? 31 : level == Severity::kWarning ? 33 : 36;
  const std::string label =
      use_color ? fmt::format("\x1b[1;{}m{}:\x1b[0m", color, Name(level)) : fmt::format("{}:", Name(level));
  PrintStatus(fmt::format("{} {}\n", label, Printable(text)));
}

}  // namespace lintex::cli
