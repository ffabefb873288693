#pragma once

#include <vector>

#include "base/text.h"

namespace lintex {

// Reads one path from each line of a text file, a pipe, or standard input for "-". Blank lines are passed
// over. Throws the cause, without the list's name.
std::vector<fs::path> ReadFileList(const fs::path& list);

}  // namespace lintex
