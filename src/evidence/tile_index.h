// Which images of a folder are the tiles of one texture.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/folder.h"
#include "base/once_map.h"
#include "usage/tile_set.h"

namespace lintex {

// Thread-safe. It goes through each folder's names once.
class TileIndex {
 public:
  // Unless a material has named the image as a tile, the names must show that: see IsSetByName.
  std::optional<TileSet> Find(const Folder& folder, std::string_view file_name, bool is_tile);

 private:
  using Sets = std::map<std::string, std::vector<Tile>>;  // By their patterns.
  OnceMap<const Folder*, Sets> sets_;
};

}  // namespace lintex
