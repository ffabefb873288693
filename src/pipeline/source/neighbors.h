// What lies past the edges of a UDIM tile: the next tile, or nothing.
#pragma once

#include <vector>

#include "pipeline/mips/tile_cascade.h"
#include "pipeline/source/request.h"

namespace lintex {

// The far side of a tile is never its neighbor, whatever the sampler of its set does.
void KeepWithinTile(const CookRequest& request, Recipe& recipe, std::vector<Finding>& findings);

// Whether the request is for a tile, and the recipe's filter reaches from `source` into another one.
bool ReadsNeighbors(const CookRequest& request, const Shape& source, const Recipe& recipe);

// Those tiles, ready for the filter. Empty unless ReadsNeighbors.
std::vector<NeighborTile> LoadNeighbors(const CookRequest& request, const SourceImage& source,
                                        const Recipe& recipe);

}  // namespace lintex
