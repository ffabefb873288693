// From a path as a material writes it to the file that was meant.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "gltf/data_uri.h"
#include "os/folders.h"

namespace lintex {

struct Resolution {
  std::vector<std::filesystem::path> files;
  bool is_moved = false;  // Nothing is at the path as written, and these have its name.
  bool is_open = false;   // The name has a variable whose value is not known, and these fit around it.
};

// Allows for backslashes, percent-encoding, other letter case and a file that has moved to the material's
// folder or a texture folder near it. Gives one file, or all that fit a NamePattern, or none.
Resolution FindReferenced(const std::filesystem::path& material, std::string_view reference,
                          FolderCache& folders);
// Only the files of that.
std::vector<std::filesystem::path> ResolveReference(const std::filesystem::path& material,
                                                    std::string_view reference, FolderCache& folders);

// Allows only for other spellings of the same path. It is for a buffer, whose namesake in another folder
// holds other bytes.
std::optional<std::filesystem::path> ResolveExactly(const std::filesystem::path& material,
                                                    std::string_view reference, FolderCache& folders);

}  // namespace lintex
