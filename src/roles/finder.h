// What the folders and materials around an image file say about it.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "materials/model.h"
#include "roles/roles.h"

namespace lintex {

struct RoleQuery {
  std::filesystem::path path;               // Of the image file, or of the model that embeds it.
  const EmbeddedImage* embedded = nullptr;  // One of that model's images.
  std::optional<ForcedRole> forced;
  Naming naming = Naming::kAuto;
  bool use_materials = true;
  std::optional<NormalRange> normal_range;                            // As the user gave it.
  const std::vector<std::filesystem::path>* listed_models = nullptr;  // See MaterialIndex::Find.
};

// What a decision depends on, apart from the image itself and the query.
struct RoleDependencies {
  std::vector<std::filesystem::path> materials;  // Those that use the image: absolute and sorted.
  std::string fingerprint;  // Changes when materials or siblings say something else. Holds no path.
};

// Gathers the evidence of one run. It reads each folder and material once, so it does not see later changes
// to them. All members may be called from several threads.
class RoleFinder {
 public:
  // The arguments are those of MaterialIndex.
  explicit RoleFinder(std::span<const Model> models = {}, const std::filesystem::path& whole_tree = {});
  ~RoleFinder();

  RoleContext Gather(const RoleQuery& query) const;

  // Does not read the image.
  RoleDependencies DependenciesOf(const RoleQuery& query) const;

  // See MaterialIndex::Consulted.
  std::vector<std::filesystem::path> Consulted() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lintex
