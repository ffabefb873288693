// The names in a folder, as a value. os/folders.h reads them from the disk.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"

namespace lintex {

struct Folder {
  std::filesystem::path path;           // Absolute, with links resolved.
  std::vector<std::string> names;       // In UTF-8 and in no order; empty if the folder cannot be read.
  std::vector<std::string> subfolders;  // Those of the names that are folders, and not links to folders.
};

// "wall" and ".png" for "wall.PNG".
inline std::string_view StemOf(std::string_view name) { return name.substr(0, name.rfind('.')); }
inline std::string ExtensionOf(std::string_view name) { return ToLower(name.substr(StemOf(name).size())); }

}  // namespace lintex
