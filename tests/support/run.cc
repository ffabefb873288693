#include "support/run.h"

#include <algorithm>
#include <cstdlib>

#include "base/version.h"
#include "os/process.h"
#include "support/system.h"

namespace lintex::test {

RunResult RunTool(const fs::path& folder, const std::vector<std::string>& command, std::string_view input) {
  if (!PathFromUtf8(command[0]).has_parent_path() && !HasTool(command[0])) StopForWantOf(command[0]);
  const TempDir temp;
  const StreamFiles streams = {temp.Write("in", input), temp.Write("out", ""), temp.Write("err", "")};
  const std::optional<int> exit_code = RunAndWait(folder, command, streams);
  if (!exit_code) return {127, "", "cannot start " + command[0]};
  return {*exit_code, ReadText(streams.out), ReadText(streams.err)};
}

std::string ProgramPath(std::string_view name) {
  return fmt::format("{}/bin/{}{}", ToUtf8(BinaryDir()), name, os::kProgramSuffix);
}

RunResult RunLintex(const TempDir& folder, std::vector<std::string> arguments, std::string_view input) {
  arguments.insert(arguments.begin(), LintexPath());
  RunResult run = RunTool(folder.path(), arguments, input);
  if (!kOpenImageIo.is_built_in && run.err.find(kOpenImageIo.Lack("")) != std::string::npos)
    StopForWantOf(fmt::format("a build with {}", kOpenImageIo.name));
  return run;
}

bool HasTool(std::string_view name) {
  const char* folders = std::getenv("PATH");
  const fs::path file = PathFromUtf8(fmt::format("{}{}", name, os::kProgramSuffix));
  return std::ranges::any_of(Split(folders != nullptr ? folders : "", kPathSeparator), [&](auto folder) {
    std::error_code ignored;
    return fs::is_regular_file(PathFromUtf8(folder) / file, ignored);
  });
}

std::string Python() {
  static const std::string found = []() -> std::string {
    // The distribution's packages install for its own interpreter, which need not be first on the PATH.
    for (const char* python : {"/usr/bin/python3", "python3"}) {
      if (HasTool(python) && RunTool(".", {python, "-c", "import PIL, numpy"}).exit_code == 0) return python;
    }
    return "";
  }();
  return found;
}

}  // namespace lintex::test
