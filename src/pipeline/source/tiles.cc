#include "pipeline/source/tiles.h"

#include <algorithm>
#include <cstdlib>

#include "base/text.h"
#include "pipeline/source/arrange.h"
#include "pipeline/source/load.h"
#include "usage/tile_usage.h"

namespace lintex {

std::vector<Tile> FurtherTiles(const TileSet& set, const TextureOptions& options) {
  // A box stays within the tile, unless it enlarges it.
  const bool may_reach_out =
      options.filter.value_or(Filter::kBox) != Filter::kBox || options.size || options.round_size;
  const std::vector<Tile> witnesses = WitnessTiles(set);
  const Tile& own = set.tiles.at(set.own);
  std::vector<Tile> further;
  for (const Tile& tile : set.tiles) {
    const bool is_neighbor = std::abs(tile.u - own.u) <= 1 && std::abs(tile.v - own.v) <= 1;
    const bool is_witness = std::ranges::count(witnesses, tile.file_name, &Tile::file_name) > 0;
    if (&tile != &own && (is_witness || (is_neighbor && may_reach_out))) further.push_back(tile);
  }
  return further;
}

const CookInput* FindTileInput(const CookRequest& request, const Tile& tile) {
  const auto found = std::ranges::find_if(request.inputs, [&](const CookInput& input) {
    return input.slot == InputSlot::kTile && ToUtf8(PathFromUtf8(input.name).filename()) == tile.file_name;
  });
  return found == request.inputs.end() ? nullptr : &*found;
}

Usage SettleAsTile(const Evidence& evidence, const SourceImage& arranged, const CookRequest& request) {
  if (!evidence.tiles || std::ranges::count(request.inputs, InputSlot::kTile, &CookInput::slot) == 0)
    return SettleUsage(evidence, arranged);
  return SettleTileUsage(evidence, arranged, [&](const Tile& tile) {
    return WithErrorContext("its set's tile " + tile.file_name, [&] {
      const CookInput* input = FindTileInput(request, tile);
      if (input == nullptr) Fail("it is not among the inputs");
      SourceImage witness = LoadInput(*input, request, StoredMips::kAsEvidence);
      Arrange(witness, evidence, request);
      return witness;
    });
  });
}

}  // namespace lintex
