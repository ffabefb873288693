// The other tiles of a UDIM set, as inputs of one tile's texture.
#pragma once

#include <vector>

#include "pipeline/source/request.h"

namespace lintex {

// Those that a request for the set's own tile should have as inputs of InputSlot::kTile, under their file
// names: the ones that speak for the set's usage and, if the options may filter past an edge, its neighbors.
std::vector<Tile> FurtherTiles(const TileSet& set, const TextureOptions& options);

// Null if the request has none for that tile.
const CookInput* FindTileInput(const CookRequest& request, const Tile& tile);

// The usage that all the tiles of `evidence.tiles` share. Without such a set, or without its tiles among the
// inputs, it is that of `arranged` alone.
Usage SettleAsTile(const Evidence& evidence, const SourceImage& arranged, const CookRequest& request);

}  // namespace lintex
