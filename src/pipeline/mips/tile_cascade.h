// A cascade for one tile of a UDIM set, whose filter reads on into the tiles around it.
//
// The tile is filtered as a part of one picture of up to 3 x 3 tiles, which is clamped where the set ends. So
// it has the texels that the whole set would have there, until a level is so small that the filter reaches
// past the next tile.
#pragma once

#include <span>

#include "pipeline/mips/cascade.h"
#include "pipeline/mips/row_reader.h"

namespace lintex {

struct NeighborTile {
  int right = 0;  // From -1 to 1, in tiles from the one that is filtered.
  int down = 0;
  Image pixels;   // Of that tile's size.
  Recipe recipe;  // How to read them.
};

// As RunCascade, for a flat picture without padding. `planes` are those of the workers' rows.
void RunTileCascade(const Cascade& cascade, std::span<const NeighborTile> neighbors, const PlaneMap& planes,
                    const kernels::RowKernels& kernels,
                    const std::function<std::unique_ptr<RowWorker>()>& make_worker);

}  // namespace lintex
