#include "os/folders.h"

#include "base/spelling.h"
#include "base/text.h"
#include "os/file.h"
#include "os/paths.h"

namespace lintex {

Folder ListFolder(const fs::path& path) {
  Folder folder{path};
  os::ForEachEntry(path, [&](std::string_view name, bool is_folder) {
    folder.names.emplace_back(name);
    if (is_folder) folder.subfolders.emplace_back(name);
  });
  return folder;
}

const fs::path& FolderCache::RealFolder(const fs::path& path) {
  return real_paths_.Get(ToUtf8(path), [&] { return os::RealPath(path); });
}

const Folder& FolderCache::Get(const fs::path& path) { return GetByRealPath(RealFolder(path)); }

const Folder& FolderCache::GetByRealPath(const fs::path& real) {
  return listings_.Get(ToUtf8(real), [&] { return ListFolder(real); });
}

fs::path FolderCache::RealFile(const fs::path& file) {
  return RealFolder(file.parent_path()) / file.filename();
}

std::string FolderCache::NameAsListed(const Folder& folder, std::string_view name) {
  const auto& listed = listed_.Get(&folder, [&] {
    return std::unordered_set<std::string_view>(folder.names.begin(), folder.names.end());
  });
  if (listed.contains(name)) return std::string(name);
  const auto& names = NamesByKey(folder);
  const auto found = names.find(NameKey(name));
  return found == names.end() ? std::string(name) : found->second;
}

std::vector<std::string_view> FolderCache::NamesStartingWith(const Folder& folder, std::string_view start) {
  const auto& names = NamesByKey(folder);
  const std::string key = NameKey(start);
  std::vector<std::string_view> found;
  for (auto at = names.lower_bound(key); at != names.end() && at->first.starts_with(key); ++at)
    found.push_back(at->second);
  return found;
}

const std::map<std::string, std::string>& FolderCache::NamesByKey(const Folder& folder) {
  return folded_.Get(&folder, [&] {
    std::map<std::string, std::string> result;
    for (const std::string& entry : folder.names) {
      std::string& first = result[NameKey(entry)];
      if (first.empty() || entry < first) first = entry;
    }
    return result;
  });
}

}  // namespace lintex
