#include "os/process.h"

#include <atomic>
#include <utility>

#include "base/text.h"
#include "os/file_parts.h"
#include "os/status.h"
#include "os/windows/win32.h"

namespace lintex::os {
namespace {

constexpr DWORD kPipeBytes = 1 << 20;
constexpr DWORD kStoppedByParent = 0x4C54;  // An exit code that no reader has of itself.

// One read or write, which `start` begins. Only an overlapped one can be given up when time runs out.
template <typename Start, typename WaitUntil>
size_t Transfer(HANDLE pipe, const Start& start, const WaitUntil& wait_until) {
  const OwnedHandle done(CreateEventW(nullptr, TRUE, FALSE, nullptr));
  OVERLAPPED transfer{};
  transfer.hEvent = done.get();
  if (!done || (!start(&transfer) && GetLastError() != ERROR_IO_PENDING)) throw ChannelError("stopped");
  DWORD count = 0;
  try {
    wait_until([&](std::chrono::milliseconds time) {
      return WaitForSingleObject(done.get(), static_cast<DWORD>(time.count())) != WAIT_TIMEOUT;
    });
  } catch (const ChannelError&) {
    CancelIoEx(pipe, &transfer);
    GetOverlappedResult(pipe, &transfer, &count, TRUE);  // Until then the buffer is in use.
    throw;
  }
  if (!GetOverlappedResult(pipe, &transfer, &count, TRUE)) throw ChannelError("stopped");
  return count;
}

DWORD PieceOf(size_t size) { return static_cast<DWORD>(std::min<size_t>(size, kPipeBytes)); }

// The system ends the processes in it when this one ends, however that happens.
HANDLE JobOfChildren() {
  static const HANDLE job = [] {
    const HANDLE made = CreateJobObjectW(nullptr, nullptr);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(made, JobObjectExtendedLimitInformation, &limits, sizeof(limits));
    return made;
  }();
  return job;
}

// Null on failure. The child inherits `input` and no other handle.
HANDLE StartWithInput(const fs::path& program, HANDLE input) {
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  Bytes attributes(size);
  STARTUPINFOEXW startup{};
  startup.StartupInfo.cb = sizeof(startup);
  startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  startup.StartupInfo.hStdInput = input;
  startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
  if (!InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size)) return nullptr;
  const std::unique_ptr<_PROC_THREAD_ATTRIBUTE_LIST, decltype(&DeleteProcThreadAttributeList)> list(
      startup.lpAttributeList, DeleteProcThreadAttributeList);
  PROCESS_INFORMATION child{};
  if (!SetHandleInformation(input, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) ||
      !UpdateProcThreadAttribute(list.get(), 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, &input, sizeof(input),
                                 nullptr, nullptr) ||
      !CreateProcessW(SystemPath(program).c_str(), nullptr, nullptr, nullptr, TRUE,
                      EXTENDED_STARTUPINFO_PRESENT | DETACHED_PROCESS, nullptr, nullptr, &startup.StartupInfo,
                      &child))
    return nullptr;
  CloseHandle(child.hThread);
  AssignProcessToJobObject(JobOfChildren(), child.hProcess);
  return child.hProcess;
}

}  // namespace

size_t Channel::SendSome(ByteView bytes) const {
  return Transfer(
      handle_,
      [&](OVERLAPPED* at) { return ::WriteFile(handle_, bytes.data(), PieceOf(bytes.size()), nullptr, at); },
      [&](const auto& wait) { WaitUntil(wait); });
}

size_t Channel::ReceiveSome(std::span<uint8_t> bytes) const {
  return Transfer(
      handle_,
      [&](OVERLAPPED* at) { return ::ReadFile(handle_, bytes.data(), PieceOf(bytes.size()), nullptr, at); },
      [&](const auto& wait) { WaitUntil(wait); });
}

ChildProcess::ChildProcess(const fs::path& program) : Channel(kNoHandle) {
  const auto fail = [&] { Fail("cannot start {}: {}", ToUtf8(program), DescribeLastError()); };
  static std::atomic<unsigned> counter;
  const fs::path name = fmt::format(R"(\\.\pipe\lintex-{}-{}-{:x})", ProcessId(), counter++,
                                    std::chrono::steady_clock::now().time_since_epoch().count());
  // It has one instance, whose other end is taken at once, so no other program can be on it.
  const HANDLE pipe = CreateNamedPipeW(
      name.c_str(), PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
      PIPE_REJECT_REMOTE_CLIENTS, 1, kPipeBytes, kPipeBytes, 0, nullptr);
  if (pipe == INVALID_HANDLE_VALUE) fail();
  OwnedHandle ours(pipe);
  const OwnedHandle theirs = Open(name, GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING, FILE_FLAG_OVERLAPPED);
  if (theirs) process_ = StartWithInput(program, theirs.get());
  if (process_ == kNoHandle) fail();
  handle_ = ours.release();
}

ChildProcess::~ChildProcess() {
  Stop();
  CloseHandle(handle_);
}

bool ChildProcess::IsInherited() const { return false; }

std::string ChildProcess::Stop() {
  const OwnedHandle process(std::exchange(process_, kNoHandle));
  if (!process) return "";
  TerminateProcess(process.get(), kStoppedByParent);
  WaitForSingleObject(process.get(), INFINITE);
  DWORD code = kStoppedByParent;
  GetExitCodeProcess(process.get(), &code);
  if (code == kStoppedByParent) return "";
  return code >= 0xC0000000 ? fmt::format("crashed with 0x{:X}", code) : fmt::format("exit code {}", code);
}

Channel ConnectToParent() {
  // Nobody is there to close a dialog.
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  return Channel(GetStdHandle(STD_INPUT_HANDLE));
}

ScratchFile::ScratchFile(ByteView bytes) : path_(ToUtf8(TempPathFor(fs::temp_directory_path() / "scratch"))) {
  WriteFile(PathFromUtf8(path_), bytes);
}

ScratchFile::~ScratchFile() { Remove(PathFromUtf8(path_)); }

}  // namespace lintex::os
