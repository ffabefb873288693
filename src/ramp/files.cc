#include "ramp/files.h"

#include "os/status.h"

namespace lintex::ramp {

Buffer Files::Read(const fs::path& path) {
  constexpr uint64_t kMaxRampFileBytes = 64 << 20;  // Room for the longest table that is written.
  Protect(path);
  return os::ReadFile(path, kMaxRampFileBytes);
}

RampFile Files::ReadRamp(const fs::path& path, const ReadOptions& options) {
  return DecodeRamp(Read(path).view(), LowerExtension(path), options);
}

Device Files::ReadDevice(const fs::path& path) { return DecodeDevice(Read(path).view()); }

void Files::Write(const fs::path& path, ByteView bytes) const { guard_.Write(path, bytes); }

void Files::WriteFrames(const fs::path& path, std::span<const Bytes> frames, Findings& findings) const {
  if (frames.size() == 1) return Write(path, frames[0]);
  const auto file_of = [&](size_t frame) {
    return path.parent_path() /
           PathFromUtf8(fmt::format("{}_{:03}{}", ToUtf8(path.stem()), frame, ToUtf8(path.extension())));
  };
  for (size_t i = 0; i < frames.size(); ++i) guard_.Check(file_of(i));
  for (size_t i = 0; i < frames.size(); ++i) os::WriteFile(file_of(i), frames[i]);
  if (const fs::path next = file_of(frames.size()); os::IsRegularFile(next)) {
    Warn(findings, "left-frames",
         fmt::format("{} and any later frames are from an earlier run, and stay as they are", ToUtf8(next)));
  }
}

}  // namespace lintex::ramp
