#pragma once

#include <mutex>
#include <vector>

#include "helper/reader_protocol.h"

namespace lintex {

// Processes of one reader program. They start on demand, one for each thread that is reading at once, and are
// kept for later files.
class ReaderPool {
 public:
  static constexpr std::chrono::milliseconds kUsualTimeout = std::chrono::seconds(30);

  // A reader is taken to hang after `timeout`, and a second more for each MiB of the file.
  explicit ReaderPool(std::filesystem::path program, std::chrono::milliseconds timeout = kUsualTimeout)
      : program_(std::move(program)), timeout_(timeout) {}

  // Runs `exchange` on the channel to a process, to which it sends `size` bytes. `worker` names that in
  // errors. May be called from several threads. A process that crashes or hangs makes this call throw, and no
  // other.
  template <typename Exchange>
  auto Ask(std::string_view worker, size_t size, const Exchange& exchange) {
    std::invoke_result_t<Exchange, const os::Channel&> answer;
    Run(worker, "", size, [&](const os::Channel& channel) { answer = exchange(channel); });
    return answer;
  }
  SourceImage Read(const ReadRequest& request);

 private:
  void Run(std::string_view worker, std::string_view hint, size_t size,
           const std::function<void(const os::Channel&)>& exchange);
  std::unique_ptr<os::ChildProcess> Borrow();
  void AwaitGreeting(os::ChildProcess& process) const;

  const std::filesystem::path program_;
  const std::chrono::milliseconds timeout_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<os::ChildProcess>> idle_;
};

// The path of one of the programs in libexec/lintex, relative to where lintex itself is. Throws if it is
// missing.
std::filesystem::path FindReader(std::string_view name);

ReaderPool& OiioPool();  // Of lintex-read-oiio.

}  // namespace lintex
