// Child processes that serve requests over a private two-way channel.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "base/bytes.h"
#include "os/handle.h"

namespace lintex::os {

// The other end has gone, or has been silent for too long.
class ChannelError : public Error {
 public:
  using Error::Error;
};

// One end of the channel. It does not own the handle.
class Channel {
 public:
  explicit Channel(Handle handle) : handle_(handle) {}

  // How long Send and Receive wait for the other end to move a byte. Without it they wait for ever.
  void set_timeout(std::chrono::milliseconds timeout) { timeout_ = timeout; }

  // Both throw ChannelError.
  void Send(ByteView bytes) const;
  void Receive(std::span<uint8_t> bytes) const;

 protected:
  Handle handle_;

 private:
  // Each system has its own. They return how many bytes moved, which may be none.
  size_t SendSome(ByteView bytes) const;
  size_t ReceiveSome(std::span<uint8_t> bytes) const;
  // Calls `wait`, which may take as long as it is given, until that returns true or the time is up.
  void WaitUntil(const std::function<bool(std::chrono::milliseconds)>& wait) const;

  std::optional<std::chrono::milliseconds> timeout_;
};

// What the names of programs end with.
#ifdef _WIN32
inline constexpr std::string_view kProgramSuffix = ".exe";
#else
inline constexpr std::string_view kProgramSuffix;
#endif

// A running program whose standard input is the channel and whose output is discarded. Killed on destruction.
class ChildProcess : public Channel {
 public:
  explicit ChildProcess(const std::filesystem::path& program);  // Throws if it cannot start.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  // Ends the process if it still runs. Where it had ended by itself, says how: "aborted", "exit code 127".
  std::string Stop();

  // True in a fork of the process that started it. The fork must not use the channel, and does not end it.
  bool IsInherited() const;

 private:
  [[maybe_unused]] Handle parent_ = kNoHandle;
  Handle process_ = kNoHandle;
};

// For the child: its end of the channel. From then on it leaves no core dump, and exits when its parent does.
Channel ConnectToParent();

// Bytes that can be opened by a path for as long as this lives. Only on Windows can a crash leave them
// behind.
class ScratchFile {
 public:
  explicit ScratchFile(ByteView bytes);
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const std::string& path() const { return path_; }

 private:
  [[maybe_unused]] Handle handle_ = kNoHandle;  // Where the path needs the file to stay open.
  std::string path_;
};

}  // namespace lintex::os
