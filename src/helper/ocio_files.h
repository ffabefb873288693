#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/once_map.h"

namespace lintex {

// The files that OpenColorIO configs depend on, for keys and depfiles. Keep one for a run, since it asks only
// once about each config. Thread-safe.
class OcioFiles {
 public:
  // As Helper::ListOcioFiles. A config that cannot be read has none: the textures that need it report that.
  const std::vector<std::filesystem::path>& Of(const std::filesystem::path& config);

  // As Helper::OcioSpaceOfFile, and likewise empty for a config that cannot be read. A key needs it, since
  // the file rules go by the whole path.
  static std::string SpaceOf(const std::filesystem::path& config, const std::filesystem::path& picture);

 private:
  OnceMap<std::filesystem::path, std::vector<std::filesystem::path>> files_;
};

}  // namespace lintex
