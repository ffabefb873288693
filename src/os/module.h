// The executable or shared library that holds this code.
#pragma once

#include <filesystem>

#include "base/bytes.h"

namespace lintex::os {

// With links resolved.
std::filesystem::path ModuleFolder();

// What the linker wrote to tell this build from others; empty if it wrote nothing.
ByteView ModuleBuildId();

}  // namespace lintex::os
