#include <fmt/core.h>

#include "base/version.h"
#include "cli/commands.h"
#include "os/terminal.h"

int main(int argc, char** argv) {
  using namespace lintex;
  os::IgnoreFileSizeSignal();
  const cli::Command root = {
      .name = "lintex",
      .summary = "Conditions textures for game and render pipelines.",
      .subcommands = {cli::RampCommand(), cli::PatternCommand()},
  };
  return static_cast<int>(cli::Run(root, fmt::format("lintex {}", Version()), argc, argv));
}
