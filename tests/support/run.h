// Running the real binary, and the tools that it is checked against.
#pragma once

#include <string>
#include <vector>

#include "support/paths.h"

namespace lintex::test {

struct RunResult {
  int exit_code = 0;  // 128 + N after signal N.
  std::string out;
  std::string err;
};

// Runs `command` in `folder`, with `input` on its standard input. No shell sees the words. A program that is
// not on the PATH stops the test, as REQUIRE_TOOL does.
RunResult RunTool(const fs::path& folder, const std::vector<std::string>& command,
                  std::string_view input = "");

// A program of this build.
std::string ProgramPath(std::string_view name);
inline std::string LintexPath() { return ProgramPath("lintex"); }
// Where lintex answers that it was built without a library, the test stops for want of that.
RunResult RunLintex(const TempDir& folder, std::vector<std::string> arguments, std::string_view input = "");

bool HasTool(std::string_view name);
// An interpreter that has Pillow and NumPy, or "" if there is none.
std::string Python();

}  // namespace lintex::test

#define REQUIRE_TOOL(name) REQUIRE_PRESENT(::lintex::test::HasTool(name), name)
#define REQUIRE_PYTHON() REQUIRE_PRESENT(!::lintex::test::Python().empty(), "Python with Pillow and NumPy")
