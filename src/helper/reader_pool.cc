#include "helper/reader_pool.h"

#include "base/text.h"
#include "os/module.h"
#include "os/status.h"

namespace lintex {
namespace {

// Stops a process whose channel has failed, and says what became of it: "stopped (aborted)".
std::string StopAfter(const os::ChannelError& error, os::ChildProcess& process) {
  const std::string ending = process.Stop();
  return ending.empty() ? error.what() : fmt::format("{} ({})", error.what(), ending);
}

}  // namespace

// The system may report success for a program whose libraries then fail to load.
void ReaderPool::AwaitGreeting(os::ChildProcess& process) const {
  process.set_timeout(std::max(timeout_, kUsualTimeout));
  try {
    if (!ReceiveGreeting(process))
      Fail("cannot start {}: it belongs to another build; install lintex again", ToUtf8(program_));
  } catch (const os::ChannelError& error) {
    Fail("cannot start {}: it {}; run it by hand to see whether a library is missing", ToUtf8(program_),
         StopAfter(error, process));
  }
}

std::unique_ptr<os::ChildProcess> ReaderPool::Borrow() {
  std::unique_lock lock(mutex_);
  // Forks that shared a reader would get each other's images.
  std::erase_if(idle_, [](const auto& process) { return process->IsInherited(); });
  if (idle_.empty()) {
    auto started = std::make_unique<os::ChildProcess>(program_);
    lock.unlock();
    AwaitGreeting(*started);
    return started;
  }
  std::unique_ptr<os::ChildProcess> process = std::move(idle_.back());
  idle_.pop_back();
  return process;
}

void ReaderPool::Run(std::string_view worker, std::string_view hint, size_t size,
                     const std::function<void(const os::Channel&)>& exchange) {
  // Only a success returns it to the pool: a library that met a corrupt file may have damaged its own state.
  std::unique_ptr<os::ChildProcess> process = Borrow();
  process->set_timeout(timeout_ + std::chrono::seconds(size >> 20));
  try {
    exchange(*process);
  } catch (const os::ChannelError& error) {
    Fail("{} {}{}", worker, StopAfter(error, *process), hint);
  }
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(process));
}

SourceImage ReaderPool::Read(const ReadRequest& request) {
  SourceImage source;
  Run(fmt::format("the {} decoder", Name(request.type)), "; the file may be corrupt", request.bytes.size(),
      [&](const os::Channel& channel) { source = RequestImage(channel, request); });
  return source;
}

ReaderPool& OiioPool() {
  static ReaderPool pool(FindReader("lintex-read-oiio"));
  return pool;
}

fs::path FindReader(std::string_view name) {
  // From bin, lib or lib/ARCHITECTURE.
  const fs::path parent = os::ModuleFolder().parent_path();
  const fs::path below = fmt::format("libexec/lintex/{}{}", name, os::kProgramSuffix);
  for (const fs::path& prefix : {parent, parent.parent_path()}) {
    fs::path program = prefix / below;
    if (os::Exists(program)) return program;
  }
  Fail("this format is read by {}, which is missing; install lintex again", ToUtf8(parent / below));
}

}  // namespace lintex
