// What a folder's name and entries say about its place in a project.
#pragma once

#include <filesystem>
#include <string_view>

#include "os/folders.h"

namespace lintex {

// In the order in which they are searched for materials.
enum class FolderKind {
  kMaterials,  // "Materials", "scripts", "actors", "scenes"
  kModels,     // "Models", "meshes"
  kAssets,     // "Assets", "art": it holds the other kinds.
  kOther,
  kTextures,  // "Textures", "material_textures", "skins"
};
FolderKind KindOfFolder(std::string_view name);

struct FolderMarks {
  bool is_project = false;  // An engine's project file says so.
  bool is_repository = false;
  bool is_generated = false;  // A build folder or a cache.
  bool has_materials_folder = false;
};
FolderMarks MarksOf(const Folder& folder);

// Whether a folder is `assets/NAMESPACE/textures` of a resource pack or a mod, or lies below that.
bool IsInMinecraftPack(const std::filesystem::path& folder);

// A home folder or one above it, its Desktop or Downloads, or a temporary folder that all users share. What
// lies together there is unrelated. `path` is absolute, with links resolved.
bool HoldsUnrelatedFiles(const std::filesystem::path& path);

}  // namespace lintex
