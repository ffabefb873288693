#include "ramp/files.h"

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

void Files::WriteFrames(const fs::path& path, std::span<const Bytes> frames) const {
  if (frames.size() == 1) return Write(path, frames[0]);
  std::vector<fs::path> paths;
  for (size_t i = 0; i < frames.size(); ++i) {
    const std::string name = fmt::format("{}_{:03}{}", ToUtf8(path.stem()), i, ToUtf8(path.extension()));
    paths.push_back(path.parent_path() / PathFromUtf8(name));
    guard_.Check(paths.back());
  }
  for (size_t i = 0; i < frames.size(); ++i) os::WriteFile(paths[i], frames[i]);
}

}  // namespace lintex::ramp
