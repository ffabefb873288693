#pragma once

#include "os/windows/win32.h"
#include "support/system.h"

namespace lintex::test {

// The process, or null if it did not start. Without `streams`, it has those of its console.
os::OwnedHandle Start(const fs::path& folder, const std::vector<std::string>& command,
                      const StreamFiles* streams = nullptr, DWORD creation_flags = 0);

int ExitCodeOf(HANDLE process);  // Waits for it.

}  // namespace lintex::test
