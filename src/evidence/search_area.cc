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
  explicit Builder(SearchAreas& areas) : areas_(areas), budget_(areas.budget_) {}

  // Returns whether there is room for another.
  bool Add(const Folder& folder, const FolderMarks& marks, bool with_general_files = true) {
    area_.folders.push_back(&folder);
    area_.has_materials |= marks.is_project;
    const Contents& contents = areas_.ContentsOf(folder);
    for (const fs::path& path : contents.materials) {
      const MaterialReader& reader = *FindMaterialReader(MaterialKind::kEngine, MaterialName(path));
      if ((with_general_files || !reader.is_general) && Spend(path, reader)) area_.materials.push_back(path);
    }
    for (const fs::path& path : contents.models) {
      if (Spend(path, *FindMaterialReader(MaterialKind::kModel, MaterialName(path))))
        area_.models.push_back(path);
    }
    entries_ += folder.names.size() + kEntriesPerListing;
    return entries_ < (area_.has_materials ? budget_.entries : budget_.entries_without_material);
  }

  SearchArea Finish(bool has_all_folders = true) && {
    area_.is_complete &= has_all_folders;
    return std::move(area_);
  }

 private:
  static constexpr size_t kEntriesPerListing = 16;  // Opening a folder takes about as long as listing these.
  // A model with more text than this holds its images itself.
  static constexpr uint64_t kMaxFarModelBytes = 16 << 20;

  struct Spent {
    size_t files = 0;
    uint64_t bytes = 0;
  };

  bool Spend(const fs::path& path, const MaterialReader& reader) {
    const bool is_material = !reader.is_general || reader.takes_name(ToLower(MaterialName(path)));
    area_.has_materials |= is_material;
    Spent& spent = is_material ? on_materials_ : on_general_files_;
    if (spent.files == budget_.files) return area_.is_complete = false;
    ++spent.files;
    const uint64_t size = areas_.sizes_.Get(&path, [&] {
      try {
        return MaterialTextSize(path, reader);
      } catch (const Error&) {
        return UINT64_MAX;
      }
    });
    if (size > reader.max_bytes || (size > kMaxFarModelBytes && budget_.bytes != kNoSearchBudget.bytes))
      return false;
    if (size > budget_.bytes - spent.bytes) return area_.is_complete = false;
    spent.bytes += size;
    return true;
  }

  SearchAreas& areas_;
  const SearchBudget& budget_;
  size_t entries_ = 0;
  Spent on_materials_;
  Spent on_general_files_;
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
      has_room = builder.Add(folder, marks);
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
  std::vector<const Folder*> ancestors = AncestorsToSearch(folder);
  if (!ancestors.empty() && Below(*ancestors.back()).is_complete) ancestors = {ancestors.back()};
  for (const Folder* ancestor : ancestors) {
    const SearchArea& area = Below(*ancestor);
    (area.is_complete ? complete : partial) = &area;
    // However many textures there are, their materials may lie beside them.
    if (!area.is_complete && ancestor != &folder && KindOfPath(ancestor->path) != FolderKind::kTextures)
      break;
  }
  // A tree that was given up for want of materials may lie in one that has shown some.
  const SearchArea* top = ancestors.empty() ? nullptr : &Below(*ancestors.back());
  std::vector<const SearchArea*> areas = {complete, partial};
  if (top != complete && top != partial) areas.push_back(top);
  std::erase(areas, nullptr);
  for (const Folder* near : {&folder, &folders_.GetByRealPath(folder.path.parent_path())}) {
    // The root of `complete` is an ancestor too, so the shorter path holds the longer.
    if (complete != nullptr && complete->folders[0]->path.native().size() <= near->path.native().size())
      continue;
    areas.push_back(&single_folders_.Get(near, [&] {
      Builder builder(*this);
      builder.Add(*near, MarksOf(*near), /*with_general_files=*/!HoldsUnrelatedFiles(near->path));
      return std::move(builder).Finish();
    }));
  }
  return areas;
}

const std::vector<const SearchArea*>& SearchAreas::For(const Folder& folder) {
  return by_folder_.Get(&folder, [&] { return ChooseAreas(folder); });
}

bool SearchAreas::IsCutShort(const Folder& folder) {
  return std::ranges::any_of(
      For(folder), [](const SearchArea* area) { return !area->is_complete && area->has_materials; });
}

}  // namespace lintex
