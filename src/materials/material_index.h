// Which materials use an image file.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "base/folders.h"
#include "materials/model.h"

namespace lintex {

// By the material's real path, which makes the order the same on every run.
using UsesByMaterial = std::map<std::filesystem::path, std::vector<ImageUse>>;

struct MaterialEvidence {
  UsesByMaterial uses;
  std::vector<Finding> findings;  // About materials nearby that cannot be read and might have used the image.
};

// Thread-safe.
class MaterialIndex {
 public:
  MaterialIndex(std::span<const Model> models, FolderCache& folders);
  ~MaterialIndex();

  // Consults the models given above, and the materials in the image's folder and the one above.
  MaterialEvidence Find(const std::filesystem::path& image);

 private:
  class FolderMaterials;

  FolderCache& folders_;
  std::map<std::filesystem::path, UsesByMaterial> given_;  // By the image's real path.
  OnceMap<const Folder*, std::unique_ptr<FolderMaterials>> nearby_;
};

}  // namespace lintex
