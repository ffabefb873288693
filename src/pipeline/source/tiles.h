// The other tiles of a UDIM set, as inputs of one tile's texture.
#pragma once

#include <vector>

#include "pipeline/source/request.h"

namespace lintex {

// Those that a request for the set's own tile should have as inputs of InputSlot::kTile, under their file
// names: the ones that speak for the set's usage and, if the options may read past an edge, its neighbors.
std::vector<Tile> FurtherTiles(const TileSet& set, const TextureOptions& options);

// The set within which the request's picture must not wrap around, or null.
const TileSet* TileSetOf(const CookRequest& request);

// The input that lies so many tiles from the request's only picture once each of them is flipped, or null.
const CookInput* FindNeighborInput(const CookRequest& request, int right, int down);

// The request with one of its further tiles as its picture, and its picture as a further tile.
CookRequest RequestForTile(CookRequest request, const CookInput& tile);

// The usage that all the tiles of `evidence.tiles` share. Without such a set, or without its tiles among the
// inputs, it is that of `arranged` alone.
Usage SettleAsTile(const Evidence& evidence, const SourceImage& arranged, const CookRequest& request);

}  // namespace lintex
