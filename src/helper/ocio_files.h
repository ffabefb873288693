#pragma once

#include <filesystem>
#include <vector>

#include "base/once_map.h"

namespace lintex {

// The files that OpenColorIO configs depend on, for keys and depfiles. Keep one for a run, since it asks only
// once about each config. Thread-safe.
class OcioFiles {
 public:
  // As Helper::ListOcioFiles. A config that cannot be read has none: the textures that need it report that.
  const std::vector<std::filesystem::path>& Of(const std::filesystem::path& config);

 private:
  OnceMap<std::filesystem::path, std::vector<std::filesystem::path>> files_;
};

}  // namespace lintex
