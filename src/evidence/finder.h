// What the folders and materials around an image file say about it.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "evidence/model.h"
#include "usage/usage.h"

namespace lintex {

struct EvidenceQuery {
  std::filesystem::path path;               // Of the image file, or of the model that embeds it.
  const EmbeddedImage* embedded = nullptr;  // One of that model's images.
  std::optional<ForcedRole> forced;
  Naming naming = Naming::kAuto;
  bool use_materials = true;
  std::optional<NormalRange> normal_range;                            // As the user gave it.
  const std::vector<std::filesystem::path>* listed_models = nullptr;  // See MaterialIndex::Find.
  // For a file that is converted only to go into one model: that model's slots, which then stand alone.
  std::span<const ImageUse> only_uses;
};

// What a decision depends on, apart from the image itself and the query.
struct EvidenceDependencies {
  std::vector<std::filesystem::path> materials;  // Those that use the image: absolute and sorted.
  std::string fingerprint;  // Changes when materials or siblings say something else. Holds no path.
};

// Gathers the evidence of one run. It reads each folder and material once, so it does not see later changes
// to them. All members may be called from several threads.
class EvidenceFinder {
 public:
  // The arguments are those of MaterialIndex.
  explicit EvidenceFinder(std::span<const Model> models = {}, const std::filesystem::path& whole_tree = {});
  ~EvidenceFinder();

  Evidence Gather(const EvidenceQuery& query) const;

  // The `tiles` of Gather. It returns at once for a name that cannot be a tile's.
  std::optional<TileSet> TilesOf(const EvidenceQuery& query) const;

  // Does not read the image.
  EvidenceDependencies DependenciesOf(const EvidenceQuery& query) const;

  // See MaterialIndex::Consulted.
  std::vector<std::filesystem::path> Consulted() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lintex
