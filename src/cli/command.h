// Commands described as plain data. The parser, and anything else that lists them, reads these.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/argument.h"

namespace lintex::cli {

enum class ExitCode { kDone = 0, kFailed = 1, kUsage = 2 };

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  // Whole command lines.
  std::vector<Argument> arguments;
  std::vector<Command> subcommands;
  // Empty where there are subcommands. An Error that escapes is printed, and exits 1 (2 for a UsageError).
  std::function<ExitCode()> run;
};

// Parses the command line and runs the command that it names.
ExitCode Run(const Command& root, const std::string& version, std::span<const std::string> words);

}  // namespace lintex::cli
