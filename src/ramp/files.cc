#include "ramp/files.h"

namespace lintex::ramp {

Buffer Files::Read(const fs::path& path, uint64_t max_bytes) {
  if (const std::optional<os::FileId> id = os::IdOf(path)) inputs_.push_back(*id);
  return os::ReadFile(path, max_bytes);
}

RampFile Files::ReadRamp(const fs::path& path, const ReadOptions& options) {
  return DecodeRamp(Read(path, kMaxSmallFileBytes).view(), LowerExtension(path), options);
}

Device Files::ReadDevice(const fs::path& path) { return DecodeDevice(Read(path, kMaxSmallFileBytes).view()); }

void Files::Write(const fs::path& path, ByteView bytes) const {
  RefuseInput(path);
  os::WriteFile(path, bytes);
}

void Files::WriteFrames(const fs::path& path, std::span<const Bytes> frames) const {
  if (frames.size() == 1) return Write(path, frames[0]);
  std::vector<fs::path> paths;
  for (size_t i = 0; i < frames.size(); ++i) {
    const std::string name = fmt::format("{}_{:03}{}", ToUtf8(path.stem()), i, ToUtf8(path.extension()));
    paths.push_back(path.parent_path() / PathFromUtf8(name));
    RefuseInput(paths.back());
  }
  for (size_t i = 0; i < frames.size(); ++i) os::WriteFile(paths[i], frames[i]);
}

void Files::RefuseInput(const fs::path& path) const {
  // Writing creates missing folders, after which a path such as new/../input would lead to an input too.
  std::error_code ignored;
  for (const fs::path& name : {path, fs::weakly_canonical(path, ignored)}) {
    const std::optional<os::FileId> id = os::IdOf(name);
    if (id && std::find(inputs_.begin(), inputs_.end(), *id) != inputs_.end()) {
      Fail("{}: it is an input, and inputs are never overwritten; choose another name with -o", ToUtf8(path));
    }
  }
}

}  // namespace lintex::ramp
