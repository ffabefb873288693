#include "os/process.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>
#include <thread>
#include <utility>

#include "base/text.h"
#include "os/posix/error_text.h"

namespace lintex::os {
namespace {

// How many bytes a call to send or recv moved.
size_t Moved(ssize_t result) {
  if (result == 0 || (result < 0 && errno != EINTR && errno != EAGAIN)) throw ChannelError("stopped");
  return static_cast<size_t>(std::max<ssize_t>(result, 0));
}

}  // namespace

void Channel::WaitFor(short event) const {
  // Counted in slices, so that time for which the whole job was suspended is not held against the other end.
  constexpr std::chrono::milliseconds kSlice{100};
  pollfd watched{descriptor_, event, 0};
  for (std::chrono::milliseconds waited{0}; !timeout_ || waited < *timeout_; waited += kSlice) {
    if (poll(&watched, 1, timeout_ ? static_cast<int>(kSlice.count()) : -1) > 0) return;
  }
  throw ChannelError(
      fmt::format("gave no answer in {:g} s", std::chrono::duration<double>(*timeout_).count()));
}

void Channel::Send(ByteView bytes) const {
  while (!bytes.empty()) {
    WaitFor(POLLOUT);
    bytes = bytes.subspan(Moved(send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT)));
  }
}

void Channel::Receive(std::span<uint8_t> bytes) const {
  while (!bytes.empty()) {
    WaitFor(POLLIN);
    bytes = bytes.subspan(Moved(recv(descriptor_, bytes.data(), bytes.size(), MSG_DONTWAIT)));
  }
}

ChildProcess::ChildProcess(const fs::path& program) : Channel(-1) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    Fail("cannot start {}: {}", ToUtf8(program), Describe(errno));
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, output, "/dev/null", O_WRONLY, 0);
  }
  std::string name = program.string();
  const std::array<char*, 2> arguments = {name.data(), nullptr};
  const int error = posix_spawn(&id_, name.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    Fail("cannot start {}: {}", ToUtf8(program), Describe(error));
  }
  descriptor_ = ends[0];
}

ChildProcess::~ChildProcess() {
  Stop();
  close(descriptor_);
}

std::string ChildProcess::Stop() {
  const int id = std::exchange(id_, 0);
  if (id == 0) return "";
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
  std::thread([] {
    pollfd hang_up{STDIN_FILENO, 0, 0};
    while (poll(&hang_up, 1, -1) <= 0) continue;
    _exit(0);
  }).detach();
  return Channel(STDIN_FILENO);
}

fs::path ModuleFolder() {
  static constexpr char kInThisModule = 0;
  Dl_info info{};
  link_map* module = nullptr;
  dladdr1(&kInThisModule, &info, reinterpret_cast<void**>(&module), RTLD_DL_LINKMAP);
  const bool is_library = module && module->l_name[0] != '\0';
  std::error_code ignored;
  return fs::canonical(is_library ? module->l_name : "/proc/self/exe", ignored).parent_path();
}

ByteView ModuleBuildId() {
  const auto visit = [](dl_phdr_info* module, size_t, void* id) {
    const std::span segments(module->dlpi_phdr, module->dlpi_phnum);
    const auto holds_this_code = [&](const ElfW(Phdr) & segment) {
      return reinterpret_cast<uintptr_t>(&ModuleBuildId) - module->dlpi_addr - segment.p_vaddr <
             segment.p_memsz;
    };
    if (std::none_of(segments.begin(), segments.end(), holds_this_code)) return 0;
    for (const ElfW(Phdr) & segment : segments) {
      if (segment.p_type != PT_NOTE) continue;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
      const ByteView notes(reinterpret_cast<const uint8_t*>(module->dlpi_addr + segment.p_vaddr),
                           segment.p_memsz);
      const size_t align = std::max<size_t>(segment.p_align, 4);
      for (size_t at = 0; at + sizeof(ElfW(Nhdr)) <= notes.size();) {
        const auto note = LoadAs<ElfW(Nhdr)>(&notes[at]);
        const size_t text = RoundUp(at + sizeof(note) + note.n_namesz, align);
        if (note.n_type == NT_GNU_BUILD_ID) *static_cast<ByteView*>(id) = notes.subspan(text, note.n_descsz);
        at = RoundUp(text + note.n_descsz, align);
      }
    }
    return 1;
  };
  ByteView id;
  dl_iterate_phdr(visit, &id);
  return id;
}

ScratchFile::ScratchFile(ByteView bytes) : file_(std::tmpfile(), &std::fclose) {
  if (!file_ || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() ||
      std::fflush(file_.get()) != 0) {
    Fail("cannot write a temporary file: {}", Describe(errno));
  }
}

std::string ScratchFile::path() const { return fmt::format("/dev/fd/{}", fileno(file_.get())); }

}  // namespace lintex::os
