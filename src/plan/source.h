// An image file, or an image inside a model.
#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include "base/text.h"
#include "evidence/model.h"
#include "lintex/types.h"

namespace lintex {

struct Source {
  fs::path path;
  const EmbeddedImage* embedded = nullptr;
  // If set, the bytes of standard input. They stand for the file, which need not exist.
  std::shared_ptr<const Bytes> piped;

  friend bool operator<(const Source& a, const Source& b) {
    return std::tie(a.path.native(), a.embedded) < std::tie(b.path.native(), b.embedded);
  }

  bool IsFile() const { return embedded == nullptr && piped == nullptr; }

  // What reports call it and rules match: for an embedded image, its name in a folder named after the model.
  fs::path Name() const;
  std::vector<fs::path> Files() const;  // That its bytes depend on.
  Buffer Read(const Limits& limits) const;
};

// Throws the cause. A large file is first judged by its size and its first bytes.
Buffer ReadImageFile(const fs::path& path, const Limits& limits);

}  // namespace lintex
