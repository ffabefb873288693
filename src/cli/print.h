// Results go to stdout, messages to stderr.
#pragma once

#include <string_view>

#include "lintex/report.h"

namespace lintex::cli {

// Writes `text` as it is. Throws if stdout does not take it.
void PrintResult(std::string_view text);

// Writes `text` to stderr as it is.
void PrintStatus(std::string_view text);

// Writes one line, "warning: text", in color on a terminal unless NO_COLOR is set.
void PrintMessage(Severity level, std::string_view text);

}  // namespace lintex::cli
