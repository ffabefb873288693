// Kinds of argument that several commands have. What they set must outlive the parse.
#pragma once

#include <filesystem>

#include "cli/command.h"

namespace lintex::cli {

// A positional argument that takes any number of paths.
Argument PathsArgument(std::string name, std::string help, std::vector<std::filesystem::path>& into);

Argument Required(Argument argument);

}  // namespace lintex::cli
