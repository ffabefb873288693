// What a texture is, and why.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "image/source_image.h"
#include "lintex/report.h"
#include "materials/model.h"
#include "roles/pixel_stats.h"

namespace lintex {

struct RoleDecision {
  Role role = Role::kColor;
  Confidence confidence = Confidence::kLow;
  std::string reason;
  // Such as the warning that the role is a guess, with the rule that settles it.
  std::vector<Finding> findings;

  bool is_assigned = false;     // By a flag, a rule or a material.
  bool is_named_color = false;  // By a firm word.

  // Found from the pixels of every normal map, however its role was settled.
  NormalLayout normal_layout = NormalLayout::kTangent;
  NormalRange normal_range = NormalRange::kUnsigned;

  // What a material says beside the role.
  bool under_gltf = false;  // Color metadata and Exif orientation are to be ignored.
  bool reads_beyond_red = false;
  std::optional<Wrap> wrap;
  std::optional<AlphaMode> alpha;  // Only for color with an alpha channel. A name can also say kChannel.
  std::optional<double> alpha_cutoff;
  std::optional<Transfer> transfer;  // Only for color. It outranks the file's own tags.
};

// A role that the user gave.
struct ForcedRole {
  Role role = Role::kColor;
  std::string reason;  // Such as "--role color" or "rule at lintex.toml:4".
};

struct RoleQuery {
  std::filesystem::path path;               // Of the image file, or of the model that embeds it.
  const EmbeddedImage* embedded = nullptr;  // One of that model's images.
  std::optional<ForcedRole> forced;
  Naming naming = Naming::kAuto;
  bool use_materials = true;
  std::optional<NormalRange> normal_range;  // As the user gave it.
};

// What a decision depends on, apart from the image itself and the query.
struct RoleDependencies {
  std::vector<std::filesystem::path> materials;  // Those that use the image: absolute and sorted.
  std::string fingerprint;  // Changes when materials or siblings say something else. Holds no path.
};

// Decides the roles of one run. It reads each folder and material once, so it does not see later changes to
// them. All members may be called from several threads.
class RoleFinder {
 public:
  // Materials in an image's folder and the one above are found on disk; `models` adds those among the inputs.
  explicit RoleFinder(std::span<const Model> models = {});
  ~RoleFinder();

  // Throws Error if materials use the image as both color and data and no role is forced.
  RoleDecision Decide(const RoleQuery& query, const SourceImage& source) const;

  // Does not read the image.
  RoleDependencies DependenciesOf(const RoleQuery& query) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lintex
