#include "support/run.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace lintex::test {

RunResult RunTool(const fs::path& folder, const std::vector<std::string>& command, std::string_view input) {
  const TempDir streams;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, streams.Write("in", input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, streams.Write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 2, streams.Write("err", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  std::vector<char*> words(command.size() + 1, nullptr);
  for (size_t i = 0; i < command.size(); ++i) words[i] = const_cast<char*>(command[i].c_str());
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return {127, "", "cannot start " + command[0]};
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), ReadText(streams / "out"),
          ReadText(streams / "err")};
}

std::string LintexPath() { return ToUtf8(BinaryDir() / "bin/lintex"); }

RunResult RunLintex(const TempDir& folder, std::vector<std::string> arguments, std::string_view input) {
  arguments.insert(arguments.begin(), LintexPath());
  return RunTool(folder.path(), arguments, input);
}

bool HasTool(std::string_view name) {
  return RunTool(".", {"sh", "-c", "command -v \"$0\"", std::string(name)}).exit_code == 0;
}

std::string Python() {
  static const std::string found = []() -> std::string {
    // The distribution's packages install for its own interpreter, which need not be first on the PATH.
    for (const char* python : {"/usr/bin/python3", "python3"}) {
      if (RunTool(".", {python, "-c", "import PIL, numpy"}).exit_code == 0) return python;
    }
    return "";
  }();
  return found;
}

}  // namespace lintex::test
