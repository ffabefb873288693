// The files of one ramp command.
#pragma once

#include "base/text.h"
#include "os/overwrite_guard.h"
#include "ramp/read.h"

namespace lintex::ramp {

// Remembers what it has read, so that nothing is written over it under any name or link.
class Files {
 public:
  // For a file that the caller reads.
  void Protect(const fs::path& path) { guard_.Protect(path); }

  // These throw the cause without the name.
  RampFile ReadRamp(const fs::path& path, const ReadOptions& options);
  Device ReadDevice(const fs::path& path);

  // These throw with the name. Several frames go to NAME_000.EXT, NAME_001.EXT and so on; none is written if
  // any would replace an input. A longer sequence that is there keeps its last files, with a warning.
  void Write(const fs::path& path, ByteView bytes) const;
  void WriteFrames(const fs::path& path, std::span<const Bytes> frames, Findings& findings) const;

 private:
  Buffer Read(const fs::path& path);

  os::OverwriteGuard guard_;
};

}  // namespace lintex::ramp
