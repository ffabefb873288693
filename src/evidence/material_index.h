// Which materials and sidecars speak of an image file.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "evidence/model.h"
#include "os/folders.h"

namespace lintex {

struct MaterialEvidence {
  std::vector<ImageUse> uses;                // In the order of their files.
  std::vector<std::filesystem::path> files;  // That the uses come from: real paths, sorted.
  // About materials that might have used the image: models nearby that cannot be read, and any that lie
  // beyond the budget of the search.
  std::vector<Finding> findings;
};

// Thread-safe.
class MaterialIndex {
 public:
  // `models` are those among the inputs. With `whole_tree`, every material below that folder is consulted for
  // every image, whatever it costs.
  MaterialIndex(std::span<const Model> models, FolderCache& folders,
                const std::filesystem::path& whole_tree = {});
  ~MaterialIndex();

  // Consults the given models and those in the image's folder and the one above. Only their slots can
  // contradict each other. If they are silent it consults the image's sidecars and the materials of its
  // project (see search_area.h); where those contradict each other, all are lowered to UseStrength::kKey.
  // `listed_models`, those of a rules file, count like the given ones; the list must outlive this object.
  MaterialEvidence Find(const std::filesystem::path& image,
                        const std::vector<std::filesystem::path>* listed_models = nullptr);

  // The real paths, sorted, of all that could change what Find has given so far: the material files that were
  // searched, and their folders.
  std::vector<std::filesystem::path> Consulted() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lintex
