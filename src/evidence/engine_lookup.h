// Finds the engine materials and the sidecars that speak of an image.
#pragma once

#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "evidence/model_lookup.h"
#include "evidence/search_area.h"

namespace lintex {

// Engines resolve names against roots and search paths that only they know. So a reference means the file
// that it names from the material's folder if there is one, and otherwise every image whose path ends as the
// reference does. Extensions and letter case do not count.
//
// Thread-safe. Each file is parsed once for all the areas that it is in. One that cannot be read says
// nothing.
class EngineLookup {
 public:
  // `image` is a real path, and `sidecars` are the names of those in its folder. Of the uses that say the
  // same, only the first is given.
  UsesByMaterial Find(const std::filesystem::path& image, const std::set<std::string>& sidecars,
                      const std::vector<const SearchArea*>& areas);

 private:
  struct Claim {
    const std::filesystem::path* material;
    const ImageUse* use;
    UseStrength strength;  // Less than the use's own where the reference may mean another file.
  };
  using Claims = std::unordered_map<std::string, std::vector<Claim>>;
  struct Index {
    Claims by_path;        // Absolute, and without its extension.
    Claims by_ending;      // A whole reference.
    Claims by_last_parts;  // Of a reference whose first parts may not be there.
    Claims by_asset_id;
  };
  class IndexBuilder;

  // Of the materials that hold one of the needles, or of all if there are none.
  const Index& IndexOf(const SearchArea& area, const std::vector<std::string>& needles);

  OnceMap<std::pair<std::string, std::vector<std::string>>, std::vector<MaterialImage>> parsed_;
  OnceMap<std::pair<const SearchArea*, std::vector<std::string>>, Index> indexes_;
  std::once_flag has_first_image_;
  std::filesystem::path first_image_;
};

}  // namespace lintex
