#include <fmt/core.h>

#include "base/version.h"
#include "base/words.h"
#include "cli/commands.h"
#include "kernels/simd.h"
#include "os/terminal.h"

int main(int argc, char** argv) {
  using namespace lintex;
  os::IgnoreFileSizeSignal();
  cli::Command root = {
      .name = "lintex",
      .summary = "Conditions textures for game and render pipelines.",
      .examples = {"lintex inspect assets/", "lintex convert assets/ -o cooked/", "lintex convert --help"},
      .subcommands =
          {
              cli::ConvertCommand(),
              cli::InspectCommand(),
              cli::CheckCommand(),
              cli::PreviewCommand(),
              cli::MergeCommand(),
              cli::RampCommand(),
              cli::PatternCommand(),
          },
  };
  root.subcommands.push_back(cli::GenerateCommand(root));
  return static_cast<int>(cli::Run(
      root, fmt::format("lintex {} (simd: {})", Version(), Name(ResolveSimd(Simd::kAuto))), argc, argv));
}
