// All the evidence for a usage that does not come from the image file itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lintex/report.h"
#include "usage/image_use.h"
#include "usage/name_hint.h"
#include "usage/siblings.h"
#include "usage/tile_set.h"

namespace lintex {

// A role that the user gave.
struct ForcedRole {
  Role role = Role::kColor;
  std::string reason;  // Such as "--role color" or "rule at lintex.toml:4".
};

struct Evidence {
  std::string file_name;
  NameHint name;
  std::optional<ForcedRole> forced;
  // These six are set where the user gave them, by a flag or a rule.
  std::optional<NormalRange> normal_range;
  std::optional<NormalLayout> normal_layout;
  std::optional<AlphaMode> input_alpha;
  std::optional<Sampling> sampling;
  std::optional<Role> default_role;  // The defaults settle only what would be a guess.
  std::optional<AlphaMode> default_alpha;
  std::optional<AlphaContent> like_alpha;  // What the file of --like shows its own alpha to be.
  Naming naming = Naming::kAuto;
  std::string folder_name;
  bool is_in_minecraft_pack = false;  // Only looked into where it matters.
  Siblings siblings;
  std::optional<TileSet> tiles;
  std::vector<ImageUse> uses;     // The slots of materials, which decide.
  std::vector<ImageUse> hints;    // Sidecars and keys, which are weighed.
  std::vector<Finding> findings;  // About materials that could not be read.

  // glTF ignores an image's color metadata and Exif orientation.
  bool IsUnderGltf() const;
  // The hints count only where no slot takes the image.
  const std::vector<ImageUse>& UsesOrHints() const { return uses.empty() ? hints : uses; }
};

// The context of an image that has no folder.
Evidence ContextOfName(std::string_view file_name, Naming naming);

}  // namespace lintex
