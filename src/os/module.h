// The executable or shared library that holds this code.
#pragma once

#include <filesystem>

namespace lintex::os {

// With links resolved.
std::filesystem::path ModuleFolder();

}  // namespace lintex::os
