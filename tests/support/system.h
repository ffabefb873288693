// What the tests need of the operating system. posix/ and windows/ each define it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/text.h"

namespace lintex::test {

// Between the folders of the PATH.
extern const char kPathSeparator;

struct StreamFiles {
  fs::path in, out, err;
};

// Returns the exit code, or nothing if the program did not start.
std::optional<int> RunAndWait(const fs::path& folder, const std::vector<std::string>& command,
                              const StreamFiles& streams);

// Whether a file can have this path, which has forward slashes.
bool AllowsName(std::string_view path);

bool IsRoot();
void SetEnvironment(const char* name, const char* value);

}  // namespace lintex::test
