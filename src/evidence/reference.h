// From a path as a material writes it to the file that was meant.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "os/folders.h"

namespace lintex {

// True for a URI with a scheme other than "file".
bool IsRemote(std::string_view reference);

// Allows for backslashes, percent-encoding, other letter case and a file that has moved to the material's
// folder or a texture folder near it. Gives one file, or all tiles of a <UDIM> set, or none.
std::vector<std::filesystem::path> ResolveReference(const std::filesystem::path& material,
                                                    std::string_view reference, FolderCache& folders);

}  // namespace lintex
