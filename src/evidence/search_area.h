// Where the materials of an image are looked for. It depends only on where the image is, never on the inputs
// of a run, so that a file converts the same alone, in its folder or in a shard.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "base/once_map.h"
#include "evidence/folder_kind.h"
#include "os/folders.h"

namespace lintex {

// What one area may cost. Of a larger tree, the folders most likely to hold materials are searched.
struct SearchBudget {
  size_t entries = 2'000'000;  // Names in folder listings.
  // The same for a tree that is no marked project and has shown no material yet. It is then taken to have
  // none.
  size_t entries_without_material = 30'000;
  // These two are spent apart on true materials and on general files, such as JSON, which crowd none out.
  size_t files = 100'000;
  uint64_t bytes = uint64_t{512} << 20;
};
inline constexpr SearchBudget kNoSearchBudget = {SIZE_MAX, SIZE_MAX, SIZE_MAX, UINT64_MAX};

struct SearchArea {
  std::vector<const Folder*> folders;
  std::vector<std::filesystem::path> models;     // Real paths of files of MaterialKind::kModel,
  std::vector<std::filesystem::path> materials;  // and of kEngine.
  bool is_complete = true;                       // Within the budget.
  bool has_materials = false;                    // True ones, or the mark of a project.
};

// Thread-safe. Each folder is listed once, and each area made once.
class SearchAreas {
 public:
  explicit SearchAreas(FolderCache& folders, const SearchBudget& budget = {});

  // The areas for the images in this folder.
  const std::vector<const SearchArea*>& For(const Folder& folder);
  // Whether the budget left materials out of them.
  bool IsCutShort(const Folder& folder);

  // The tree below `root`. It leaves out links, hidden folders and build folders.
  const SearchArea& Below(const Folder& root);

  // The models in this very folder, whatever their number and size, and the names of its sidecars.
  const std::vector<std::filesystem::path>& ModelsIn(const Folder& folder) {
    return ContentsOf(folder).models;
  }
  const std::set<std::string>& SidecarsIn(const Folder& folder) { return ContentsOf(folder).sidecars; }

 private:
  struct Contents {
    std::vector<std::filesystem::path> models;
    std::vector<std::filesystem::path> materials;
    std::set<std::string> sidecars;
  };
  struct Ancestor {
    bool holds_unrelated_files = false;
    FolderMarks marks;
  };
  class Builder;

  const Contents& ContentsOf(const Folder& folder);
  std::vector<const Folder*> AncestorsToSearch(const Folder& folder);
  std::vector<const SearchArea*> ChooseAreas(const Folder& folder);

  FolderCache& folders_;
  SearchBudget budget_;
  OnceMap<const Folder*, Contents> contents_;
  OnceMap<std::filesystem::path, Ancestor> ancestors_;
  OnceMap<const std::filesystem::path*, uint64_t> sizes_;
  OnceMap<const Folder*, SearchArea> trees_;
  OnceMap<const Folder*, SearchArea> single_folders_;
  OnceMap<const Folder*, std::vector<const SearchArea*>> by_folder_;
};

}  // namespace lintex
