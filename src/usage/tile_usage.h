// One usage for all the tiles of a UDIM set.
#pragma once

#include <functional>

#include "usage/usage.h"

namespace lintex {

// The tiles whose pixels speak for a set: the first, the middle one and the last.
std::vector<Tile> WitnessTiles(const TileSet& set);

// As SettleUsage, but every tile of `evidence.tiles` gets the same role, alpha and layout of normals. `load`
// decodes another tile of the set. It is asked only for witnesses, in turn, until one leaves nothing open.
Usage SettleTileUsage(const Evidence& evidence, const SourceImage& own,
                      const std::function<SourceImage(const Tile&)>& load);

}  // namespace lintex
