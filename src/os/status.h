// What std::filesystem tells of a path, also for paths that pass Windows' limit of 260 letters. Code outside
// os/ asks here. Nothing throws.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <system_error>

namespace lintex::os {

// The spelling to hand to the system or the standard library, and never to show or store. On Windows it
// starts with \\?\, which lifts the limit whatever the registry says.
#ifdef _WIN32
std::filesystem::path SystemPath(const std::filesystem::path& path);
#else
inline std::filesystem::path SystemPath(const std::filesystem::path& path) { return path; }
#endif

std::filesystem::file_status Status(const std::filesystem::path& path);
std::filesystem::file_status LinkStatus(const std::filesystem::path& path);  // It follows no last link.

inline bool Exists(const std::filesystem::path& path) { return exists(Status(path)); }
inline bool IsFolder(const std::filesystem::path& path) { return is_directory(Status(path)); }
inline bool IsRegularFile(const std::filesystem::path& path) { return is_regular_file(Status(path)); }
inline bool IsLink(const std::filesystem::path& path) { return is_symlink(LinkStatus(path)); }

// These two are false for what does not exist.
bool IsEmpty(const std::filesystem::path& path);
bool IsSameFile(const std::filesystem::path& a, const std::filesystem::path& b);

std::optional<uint64_t> SizeOf(const std::filesystem::path& file);

// Removes a file, a link or an empty folder. It is no error if there is none.
std::error_code Remove(const std::filesystem::path& path);

}  // namespace lintex::os
