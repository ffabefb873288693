#include "evidence/folder_kind.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/text.h"
#include "os/paths.h"
#include "os/status.h"

namespace lintex {
namespace {

fs::path FindHome() {
  for (const char* variable : {"HOME", "USERPROFILE"}) {
    if (const fs::path home = os::PathFromEnvironment(variable); !home.empty()) return os::RealPath(home);
  }
  return {};
}

}  // namespace

FolderKind KindOfFolder(std::string_view name) {
  const std::string lower = ToLower(name);
  if (lower.ends_with("textures") || lower.ends_with("texture") ||
      IsListed(lower, "tex images img maps skins sprites gfx env materialsrc sourceimages"))
    return FolderKind::kTextures;
  if (lower.find("material") != std::string::npos ||
      IsListed(lower, "mat mats mtl looks scripts shaders actors scenes"))
    return FolderKind::kMaterials;
  if (IsListed(lower, "models model meshes mesh prefabs objects")) return FolderKind::kModels;
  if (IsListed(lower, "assets art media resources res content")) return FolderKind::kAssets;
  return FolderKind::kOther;
}

FolderMarks MarksOf(const Folder& folder) {
  // Of Godot, Unity, Defold, Source, 0 A.D. and Minecraft.
  constexpr std::string_view kProjectFiles =
      "project.godot ProjectSettings game.project gameinfo.txt mod.json pack.mcmeta";
  FolderMarks marks;
  for (const std::string& name : folder.names) {
    marks.is_project |= IsListed(name, kProjectFiles);
    marks.is_repository |= name.starts_with('.') && IsListed(name, ".git .hg .svn");
    marks.is_generated |= name == "CMakeCache.txt" || name == "CACHEDIR.TAG";
  }
  marks.has_materials_folder =
      std::any_of(folder.subfolders.begin(), folder.subfolders.end(),
                  [](const std::string& name) { return KindOfFolder(name) == FolderKind::kMaterials; });
  return marks;
}

bool IsInMinecraftPack(const fs::path& folder) {
  for (fs::path path = folder; path.has_relative_path(); path = path.parent_path()) {
    const fs::path name_space = path.parent_path();
    const fs::path assets = name_space.parent_path();
    if (path.filename() != "textures" || assets.filename() != "assets") continue;
    return name_space.filename() == "minecraft" || os::Exists(assets.parent_path() / "pack.mcmeta");
  }
  return false;
}

bool HoldsUnrelatedFiles(const fs::path& path) {
  static const fs::path home = FindHome();
  if (!path.has_relative_path()) return true;
  if (std::mismatch(path.begin(), path.end(), home.begin(), home.end()).first == path.end()) return true;
  if (path.parent_path() == home &&
      IsListed(ToLower(ToUtf8(path.filename())), "desktop documents downloads pictures"))
    return true;
  std::error_code error;
  const fs::file_status status = os::Status(path);
  return !exists(status) || (status.permissions() & fs::perms::sticky_bit) != fs::perms::none ||
         os::IsSameFile(path, fs::temp_directory_path(error));
}

}  // namespace lintex
