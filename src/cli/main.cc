#include <fmt/format.h>

#include "base/version.h"
#include "base/words.h"
#include "cli/commands.h"
#include "kernels/simd.h"
#include "os/terminal.h"

namespace lintex::cli {
namespace {

constexpr std::pair<std::string_view, Command (*)()> kCommands[] = {
    {"convert", ConvertCommand}, {"inspect", InspectCommand}, {"check", CheckCommand},
    {"preview", PreviewCommand}, {"init", InitCommand},       {"pack", PackCommand},
    {"envmap", EnvmapCommand},   {"extract", ExtractCommand}, {"merge", MergeCommand},
    {"ramp", RampCommand},       {"pattern", PatternCommand}, {"fingerprint", FingerprintCommand}};

// Adds only the command that `word` names, if any: making them all would slow every start.
void AddCommands(std::string_view word, Command& root) {
  for (const auto& [name, make] : kCommands) {
    if (name == word) return root.subcommands.push_back(make());
  }
  for (const auto& command : kCommands) root.subcommands.push_back(command.second());
  root.subcommands.push_back(GenerateCommand(root));
}

std::string VersionText() {
  std::string text = fmt::format("lintex {} (simd: {})", Version(), Name(ResolveSimd(Simd::kAuto)));
  if (!kOpenImageIo.is_built_in)
    text += fmt::format("\nbuilt without {}: no {}", kOpenImageIo.name, kOpenImageIo.gives);
  return text;
}

}  // namespace
}  // namespace lintex::cli

int main(int argc, char** argv) {
  using namespace lintex;
  const std::vector<std::string> words = os::StartProgram(argc, argv);
  cli::Command root = {
      .name = "lintex",
      .summary = "Conditions textures for game and render pipelines.",
      .examples = {"lintex inspect assets/", "lintex convert assets/ -o cooked/", "lintex convert --help"},
  };
  cli::AddCommands(words.empty() ? "" : words[0], root);
  return static_cast<int>(cli::Run(root, cli::VersionText(), words));
}
