#include "os/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>
#include <utility>

#include "base/text.h"
#include "os/file_parts.h"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace lintex::os {
namespace {

// How many bytes a call to send or recv moved.
size_t Moved(ssize_t result) {
  if (result == 0 || (result < 0 && errno != EINTR && errno != EAGAIN)) throw ChannelError("stopped");
  return static_cast<size_t>(std::max<ssize_t>(result, 0));
}

auto Poller(int descriptor, short event) {
  return [=](std::chrono::milliseconds time) {
    pollfd watched{descriptor, event, 0};
    return poll(&watched, 1, static_cast<int>(time.count())) > 0;
  };
}

// Neither end is passed on to other children.
bool MakeSocketPair(std::array<int, 2>& ends) {
#ifdef SOCK_CLOEXEC
  return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
#else
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) return false;
  for (const int end : ends) {
    fcntl(end, F_SETFD, FD_CLOEXEC);
    fcntl(end, F_SETFL, O_NONBLOCK);  // On macOS, send does not heed MSG_DONTWAIT.
  }
  return true;
#endif
}

}  // namespace

size_t Channel::SendSome(ByteView bytes) const {
  WaitUntil(Poller(handle_, POLLOUT));
  return Moved(
      send(handle_, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce), MSG_NOSIGNAL | MSG_DONTWAIT));
}

size_t Channel::ReceiveSome(std::span<uint8_t> bytes) const {
  WaitUntil(Poller(handle_, POLLIN));
  return Moved(recv(handle_, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce), MSG_DONTWAIT));
}

ChildProcess::ChildProcess(const fs::path& program) : Channel(kNoHandle), parent_(getpid()) {
  std::array<int, 2> ends{};
  if (!MakeSocketPair(ends)) Fail("cannot start {}: {}", ToUtf8(program), Describe(errno));
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, output, "/dev/null", O_WRONLY, 0);
  }
  std::string name = program.string();
  const std::array<char*, 2> arguments = {name.data(), nullptr};
  const int error = posix_spawn(&process_, name.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    Fail("cannot start {}: {}", ToUtf8(program), Describe(error));
  }
  handle_ = ends[0];
}

ChildProcess::~ChildProcess() {
  Stop();
  close(handle_);
}

bool ChildProcess::IsInherited() const { return getpid() != parent_; }

std::string ChildProcess::Stop() {
  const int id = std::exchange(process_, kNoHandle);
  if (id == kNoHandle || IsInherited()) return "";
  kill(id, SIGKILL);
  int status = SIGKILL;
  while (waitpid(id, &status, 0) < 0 && errno == EINTR) continue;
  if (WIFEXITED(status)) return fmt::format("exit code {}", WEXITSTATUS(status));
  return WTERMSIG(status) == SIGKILL ? "" : ToLower(strsignal(WTERMSIG(status)));
}

Channel ConnectToParent() {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  // A thread of its own, since the main one may be stuck in a decoder.
  std::thread([parent = getppid()] {
    // macOS reports a hang-up only if it is asked for, and stops watching once a request has come in. So each
    // call is short, and the parent's end also shows in a new parent.
    constexpr int kWatchMilliseconds = 1000;
    pollfd hang_up{STDIN_FILENO, POLLHUP, 0};
    while (poll(&hang_up, 1, kWatchMilliseconds) <= 0 && getppid() == parent) continue;
    _exit(0);
  }).detach();
  return Channel(STDIN_FILENO);
}

ScratchFile::ScratchFile(ByteView bytes) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), &std::fclose);
  if (file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
      std::fseek(file.get(), 0, SEEK_SET) == 0)
    handle_ = dup(fileno(file.get()));
  if (handle_ < 0) Fail("cannot write a temporary file: {}", Describe(errno));
  path_ = fmt::format("/dev/fd/{}", handle_);
}

ScratchFile::~ScratchFile() { close(handle_); }

}  // namespace lintex::os
