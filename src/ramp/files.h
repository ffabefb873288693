// The files of one ramp command.
#pragma once

#include "base/text.h"
#include "os/file.h"
#include "ramp/read.h"

namespace lintex::ramp {

// Runs `action`, putting the file's name in front of any Error. A UsageError is not about the file.
template <typename Action>
auto Naming(const fs::path& path, const Action& action) {
  try {
    return action();
  } catch (const UsageError&) {
    throw;
  } catch (const Error& error) {
    Fail("{}: {}", ToUtf8(path), error.what());
  }
}

// Remembers what it has read, so that nothing is written over it under any name or link.
class Files {
 public:
  // These throw the cause without the name.
  Buffer Read(const fs::path& path, uint64_t max_bytes = UINT64_MAX);
  RampFile ReadRamp(const fs::path& path, const ReadOptions& options);
  Device ReadDevice(const fs::path& path);

  // These throw with the name. Several frames go to NAME_000.EXT, NAME_001.EXT and so on; none is written if
  // any would replace an input.
  void Write(const fs::path& path, ByteView bytes) const;
  void WriteFrames(const fs::path& path, std::span<const Bytes> frames) const;

 private:
  void RefuseInput(const fs::path& path) const;

  std::vector<os::FileId> inputs_;
};

}  // namespace lintex::ramp
