#include "evidence/search_area.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "evidence/readers.h"
#include "evidence/texture_name.h"

namespace lintex {
namespace {

FolderKind KindOfPath(const fs::path& folder) { return KindOfFolder(ToUtf8(folder.filename())); }

bool IsNeverSearched(std::string_view name, const FolderMarks& parent) {
  // Unity's caches are larger than its project.
  return name.starts_with('.') || name == "node_modules" || name == "__MACOSX" ||
         (parent.is_project && IsListed(name, "Library Temp Logs obj"));
}

}  // namespace

// Adds folders to an area while the budget lasts.
class SearchAreas::Builder {
 public:
  explicit Builder(SearchAreas& areas) : areas_(areas), left_(areas.budget_) {}

  // Returns whether there is room for another.
  bool Add(const Folder& folder, bool with_general_files = true) {
    area_.folders.push_back(&folder);
    const Contents& contents = areas_.ContentsOf(folder);
    for (const fs::path& path : contents.materials) {
      const MaterialReader& reader = *FindMaterialReader(MaterialKind::kEngine, MaterialName(path));
      if ((with_general_files || !reader.is_general) && Spend(path, reader)) area_.materials.push_back(path);
    }
    for (const fs::path& path : contents.models) {
      if (Spend(path, *FindMaterialReader(MaterialKind::kModel, MaterialName(path))))
        area_.models.push_back(path);
    }
    left_.entries -= std::min(left_.entries, folder.names.size() + kEntriesPerListing);
    area_.is_complete &= left_.entries > 0;
    return left_.entries > 0 && left_.materials > 0;
  }

  SearchArea Finish(bool has_all_folders = true) && {
    area_.is_complete &= has_all_folders;
    return std::move(area_);
  }

 private:
  static constexpr size_t kEntriesPerListing = 16;  // Opening a folder takes about as long as listing these.

  bool Spend(const fs::path& path, const MaterialReader& reader) {
    if (left_.materials == 0) return area_.is_complete = false;
    --left_.materials;
    const uint64_t size = areas_.sizes_.Get(&path, [&] {
      try {
        return MaterialTextSize(path, reader);
      } catch (const Error&) {
        return UINT64_MAX;
      }
    });
    // No one file may take more than a part of the budget from the others.
    if (size > std::min(reader.max_bytes, areas_.budget_.bytes / 3)) return false;
    if (size > left_.bytes) return area_.is_complete = false;
    left_.bytes -= size;
    return true;
  }

  SearchAreas& areas_;
  SearchBudget left_;
  SearchArea area_;
};

SearchAreas::SearchAreas(FolderCache& folders, const SearchBudget& budget)
    : folders_(folders), budget_(budget) {}

const SearchAreas::Contents& SearchAreas::ContentsOf(const Folder& folder) {
  return contents_.Get(&folder, [&] {
    Contents contents;
    const std::string prefix = ToUtf8(folder.path.filename()) + '/';
    const std::set<std::string_view> subfolders(folder.subfolders.begin(), folder.subfolders.end());
    for (const std::string& name : folder.names) {
      // macOS leaves "._name.gltf" files on other file systems.
      if (name.starts_with("._") || HasTextureExtension(name) || subfolders.contains(name)) continue;
      const auto is = [&](MaterialKind kind) { return FindMaterialReader(kind, prefix + name) != nullptr; };
      if (is(MaterialKind::kSidecar)) {
        contents.sidecars.insert(name);
        continue;
      }
      if (is(MaterialKind::kModel)) contents.models.push_back(folder.path / PathFromUtf8(name));
      if (is(MaterialKind::kEngine)) contents.materials.push_back(folder.path / PathFromUtf8(name));
    }
    std::sort(contents.models.begin(), contents.models.end());
    std::sort(contents.materials.begin(), contents.materials.end());
    return contents;
  });
}

const SearchArea& SearchAreas::Below(const Folder& root) {
  return trees_.Get(&root, [&] {
    Builder builder(*this);
    // The likeliest kind first, then the shallowest. A folder of no kind takes its parent's.
    std::set<std::tuple<FolderKind, int, fs::path>> open = {{FolderKind::kOther, 0, root.path}};
    for (bool has_room = true; has_room && !open.empty();) {
      const auto [kind, depth, path] = std::move(open.extract(open.begin()).value());
      const Folder& folder = folders_.GetByRealPath(path);
      const FolderMarks marks = MarksOf(folder);
      if (depth > 0 && marks.is_generated) continue;
      has_room = builder.Add(folder);
      for (const std::string& name : folder.subfolders) {
        const FolderKind own = KindOfFolder(name);
        if (!IsNeverSearched(name, marks))
          open.emplace(own == FolderKind::kOther ? kind : own, depth + 1, path / PathFromUtf8(name));
      }
    }
    return std::move(builder).Finish(open.empty());
  });
}

// From the folder itself up to the top of its project; empty if nothing suggests a project.
std::vector<const Folder*> SearchAreas::AncestorsToSearch(const Folder& folder) {
  constexpr size_t kMaxAncestors = 12;
  constexpr size_t kMaxToMaterialsFolder = 3;
  std::vector<const Folder*> ancestors;
  size_t count = 0;
  bool is_in_assets = false;
  for (fs::path path = folder.path; ancestors.size() < kMaxAncestors; path = path.parent_path()) {
    const auto& [is_unrelated, marks] = ancestors_.Get(path, [&] {
      return HoldsUnrelatedFiles(path) ? Ancestor{true}
                                       : Ancestor{false, MarksOf(folders_.GetByRealPath(path))};
    });
    if (is_unrelated) break;
    ancestors.push_back(&folders_.GetByRealPath(path));
    const FolderKind kind = KindOfPath(path);
    const bool is_nearest_assets = kind == FolderKind::kAssets && !std::exchange(is_in_assets, true);
    if (marks.is_project || is_nearest_assets ||
        (marks.has_materials_folder && ancestors.size() <= kMaxToMaterialsFolder))
      count = std::max(count, ancestors.size());
    // The other kinds of asset lie beside such a folder.
    if (kind != FolderKind::kOther && kind != FolderKind::kAssets) count = ancestors.size() + 1;
    if (marks.is_project || marks.is_repository) break;
  }
  ancestors.resize(std::min(count, ancestors.size()));
  return ancestors;
}

std::vector<const SearchArea*> SearchAreas::ChooseAreas(const Folder& folder) {
  // The largest tree that fits the budget, and as much of the next larger as does.
  const SearchArea* complete = nullptr;
  const SearchArea* partial = nullptr;
  for (const Folder* ancestor : AncestorsToSearch(folder)) {
    const SearchArea& area = Below(*ancestor);
    (area.is_complete ? complete : partial) = &area;
    // However many textures there are, their materials may lie beside them.
    if (!area.is_complete && ancestor != &folder && KindOfPath(ancestor->path) != FolderKind::kTextures)
      break;
  }
  std::vector<const SearchArea*> areas = {complete, partial};
  std::erase(areas, nullptr);
  for (const Folder* near : {&folder, &folders_.GetByRealPath(folder.path.parent_path())}) {
    // The root of `complete` is an ancestor too, so the shorter path holds the longer.
    if (complete != nullptr && complete->folders[0]->path.native().size() <= near->path.native().size())
      continue;
    areas.push_back(&single_folders_.Get(near, [&] {
      Builder builder(*this);
      builder.Add(*near, /*with_general_files=*/!HoldsUnrelatedFiles(near->path));
      return std::move(builder).Finish();
    }));
  }
  return areas;
}

const std::vector<const SearchArea*>& SearchAreas::For(const Folder& folder) {
  return by_folder_.Get(&folder, [&] { return ChooseAreas(folder); });
}

}  // namespace lintex
