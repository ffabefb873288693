// The files in each folder, listed once.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "base/folder.h"
#include "base/once_map.h"

namespace lintex {

// Without a cache. The result keeps `path` as it is given.
Folder ListFolder(const std::filesystem::path& path);

// Thread-safe.
class FolderCache {
 public:
  // All the paths of one folder give the same object. An empty path is the current folder.
  const Folder& Get(const std::filesystem::path& path);

  // The same, but faster, for a path that is already absolute and has its links resolved.
  const Folder& GetByRealPath(const std::filesystem::path& real);

  // One spelling for all the paths that lead to a name in a folder. Lists nothing.
  std::filesystem::path RealFile(const std::filesystem::path& file);

  // `name` as `folder` lists it: the very name, or else the first in byte order that differs only in letter
  // case. A name that is not listed stays as it is.
  std::string NameAsListed(const Folder& folder, std::string_view name);

  // The names whose NameKey starts with that of `start`, in the order of their keys; one for each key.
  std::vector<std::string_view> NamesStartingWith(const Folder& folder, std::string_view start);

 private:
  const std::map<std::string, std::string>& NamesByKey(const Folder& folder);
  const std::filesystem::path& RealFolder(const std::filesystem::path& path);

  OnceMap<std::string, std::filesystem::path> real_paths_;
  OnceMap<std::string, Folder> listings_;
  OnceMap<const Folder*, std::unordered_set<std::string_view>> listed_;
  OnceMap<const Folder*, std::map<std::string, std::string>> folded_;
};

}  // namespace lintex
