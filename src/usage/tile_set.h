// A UDIM set: one texture whose unit squares of UV space are separate files.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace lintex {

struct Tile {
  int u = 0;              // From 0. Tile 1001 is (0, 0), and 1012 is (1, 1).
  int v = 0;              // It grows upwards: the tile at v + 1 touches the first row of this one's image.
  std::string file_name;  // All the tiles of a set lie in one folder.
};

struct TileSet {
  std::string name;         // A tile's file name without its number: "wall_rough.png".
  std::vector<Tile> tiles;  // By v, then by u. Never empty.
  size_t own = 0;           // The position of the image that is asked about.

  // The tile so many squares from the image's own, or null if the set has none there.
  const Tile* Neighbor(int right, int up) const {
    const auto found = std::ranges::find_if(tiles, [&](const Tile& tile) {
      return tile.u == tiles[own].u + right && tile.v == tiles[own].v + up;
    });
    return found == tiles.end() ? nullptr : &*found;
  }
};

}  // namespace lintex
