#include "helper/reader_pool.h"

#include "base/text.h"
#include "os/module.h"

namespace lintex {

std::unique_ptr<os::ChildProcess> ReaderPool::Borrow() {
  const std::lock_guard lock(mutex_);
  if (idle_.empty()) return std::make_unique<os::ChildProcess>(program_);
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
    const std::string ending = process->Stop();
    Fail("{} {}{}{}", worker, error.what(), ending.empty() ? "" : fmt::format(" ({})", ending), hint);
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
    if (std::error_code ignored; fs::exists(program, ignored)) return program;
  }
  Fail("this format is read by {}, which is missing; install lintex again", ToUtf8(parent / below));
}

}  // namespace lintex
