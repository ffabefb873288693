// Where a path leads, on a file system that has links and may ignore letter case.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "os/file.h"

namespace lintex::os {

// From the root, without ".", ".." or a trailing slash. A link keeps its name, unless ".." follows it.
std::filesystem::path AbsolutePath(const std::filesystem::path& path);

// The same, with every link resolved. Missing folders count as made, as they will be by writing to the path:
// "new/../a" is "a".
std::filesystem::path RealPath(const std::filesystem::path& path);

// Of the file that is at `path`, or will be once its missing folders are made.
std::optional<FileId> IdOfTarget(const std::filesystem::path& path);

// Whether names in `folder` that differ only in letter case are one file. It writes nothing, so for a folder
// that is missing or empty it goes by the nearest one above.
bool FoldsCase(const std::filesystem::path& folder);

// The files that a command's argument stands for, in the order of their names. A POSIX shell has expanded it
// already. On Windows that is left to the program; there, a pattern that matches nothing stays as it is.
std::vector<std::filesystem::path> ExpandWildcards(const std::filesystem::path& argument);

// Empty if the variable is not set.
std::filesystem::path PathFromEnvironment(const char* variable);

// Whether `path` is `folder` or lies below it, by their spelling alone.
bool IsWithin(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace lintex::os
