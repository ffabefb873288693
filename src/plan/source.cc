#include "plan/source.h"

#include <algorithm>

#include "codecs/decode.h"
#include "os/file.h"

namespace lintex {

fs::path Source::Name() const {
  return embedded != nullptr ? path.parent_path() / path.stem() / PathFromUtf8(embedded->name) : path;
}

std::vector<fs::path> Source::Files() const {
  if (embedded == nullptr || embedded->file == path) return {path};
  return {path, embedded->file};
}

Buffer ReadImageFile(const fs::path& path, const Limits& limits) {
  constexpr uint64_t kLargeFileBytes = 16 << 20;
  const std::optional<os::FileStamp> stamp = os::StampOf(path);
  if (stamp && stamp->size >= kLargeFileBytes)
    CheckImageStart(os::ReadFileStart(path, kImageStartBytes).view(), stamp->size, LowerExtension(path),
                    limits);
  return os::ReadFile(path);
}

Buffer Source::Read(const Limits& limits) const {
  if (piped == nullptr) return embedded != nullptr ? embedded->Read() : ReadImageFile(path, limits);
  Buffer copy(piped->size());
  std::ranges::copy(*piped, copy.data());
  return copy;
}

}  // namespace lintex
