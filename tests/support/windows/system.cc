#include <algorithm>
#include <cstdlib>

#include "support/windows/start.h"

namespace lintex::test {
namespace {

// As CommandLineToArgvW reads it: backslashes are doubled only before a quote.
std::string QuotedWord(std::string_view word) {
  std::string quoted = "\"";
  size_t backslashes = 0;
  for (const char letter : word) {
    if (letter == '"') quoted.append(backslashes + 1, '\\');
    backslashes = letter == '\\' ? backslashes + 1 : 0;
    quoted += letter;
  }
  return quoted.append(backslashes, '\\') + "\" ";
}

os::OwnedHandle OpenToInherit(const fs::path& path, DWORD access) {
  os::OwnedHandle file = os::Open(path, access, OPEN_EXISTING);
  SetHandleInformation(file.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  return file;
}

}  // namespace

const char kPathSeparator = ';';

os::OwnedHandle Start(const fs::path& folder, const std::vector<std::string>& command,
                      const StreamFiles* streams, DWORD creation_flags) {
  std::wstring line;
  for (const std::string& word : command) line += os::ToUtf16(QuotedWord(word));
  STARTUPINFOW startup{};
  startup.cb = sizeof(startup);
  os::OwnedHandle in, out, err;
  if (streams != nullptr) {
    startup.dwFlags = STARTF_USESTDHANDLES;
    startup.hStdInput = (in = OpenToInherit(streams->in, GENERIC_READ)).get();
    startup.hStdOutput = (out = OpenToInherit(streams->out, GENERIC_WRITE)).get();
    startup.hStdError = (err = OpenToInherit(streams->err, GENERIC_WRITE)).get();
  }
  PROCESS_INFORMATION child{};
  if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, creation_flags, nullptr,
                      fs::absolute(folder).c_str(), &startup, &child))
    return nullptr;
  CloseHandle(child.hThread);
  return os::OwnedHandle(child.hProcess);
}

int ExitCodeOf(HANDLE process) {
  DWORD code = 0;
  WaitForSingleObject(process, INFINITE);
  GetExitCodeProcess(process, &code);
  return static_cast<int>(code);
}

std::optional<int> RunAndWait(const fs::path& folder, const std::vector<std::string>& command,
                              const StreamFiles& streams) {
  const os::OwnedHandle process = Start(folder, command, &streams, DETACHED_PROCESS);
  return process ? std::optional(ExitCodeOf(process.get())) : std::nullopt;
}

bool AllowsName(std::string_view path) {
  return path.find_first_of("<>:\"|?*") == std::string_view::npos &&
         std::ranges::none_of(path, [](unsigned char letter) { return letter < ' '; });
}

bool IsRoot() { return false; }

void SetEnvironment(const char* name, const char* value) { _putenv_s(name, value); }

}  // namespace lintex::test
