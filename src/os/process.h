// Child processes that serve requests over a private two-way channel.
#pragma once

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "base/bytes.h"

namespace lintex::os {

// The other end has gone, or has been silent for too long.
class ChannelError : public Error {
 public:
  using Error::Error;
};

// One end of the channel. It does not own the descriptor.
class Channel {
 public:
  explicit Channel(int descriptor) : descriptor_(descriptor) {}

  // How long Send and Receive wait for the other end to move a byte. Without it they wait for ever.
  void set_timeout(std::chrono::milliseconds timeout) { timeout_ = timeout; }

  // Both throw ChannelError.
  void Send(ByteView bytes) const;
  void Receive(std::span<uint8_t> bytes) const;

 protected:
  int descriptor_;

 private:
  void WaitFor(short event) const;

  std::optional<std::chrono::milliseconds> timeout_;
};

// A running program whose standard input is the channel and whose output is discarded. Killed on destruction.
class ChildProcess : public Channel {
 public:
  explicit ChildProcess(const std::filesystem::path& program);  // Throws if it cannot start.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  // Ends the process if it still runs. Where it had ended by itself, says how: "aborted", "exit code 127".
  std::string Stop();

 private:
  int id_ = 0;
};

// For the child: its end of the channel. From then on it leaves no core dump, and exits when its parent does.
Channel ConnectToParent();

// The folder of the executable or shared library that holds this code, with links resolved.
std::filesystem::path ModuleFolder();

// What the linker wrote to tell this build of that module from others; empty if it wrote nothing.
ByteView ModuleBuildId();

// Bytes that can be opened by a path for as long as this lives, and that no crash leaves behind.
class ScratchFile {
 public:
  explicit ScratchFile(ByteView bytes);
  std::string path() const;

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace lintex::os
