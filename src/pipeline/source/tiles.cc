#include "pipeline/source/tiles.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "base/text.h"
#include "pipeline/source/arrange.h"
#include "pipeline/source/load.h"
#include "usage/tile_usage.h"

namespace lintex {
namespace {

std::string FileNameOfInput(const CookInput& input) { return ToUtf8(PathFromUtf8(input.name).filename()); }

const CookInput* FindTileInput(const CookRequest& request, const Tile& tile) {
  const auto found = std::ranges::find_if(request.inputs, [&](const CookInput& input) {
    return input.slot == InputSlot::kTile && FileNameOfInput(input) == tile.file_name;
  });
  return found == request.inputs.end() ? nullptr : &*found;
}

}  // namespace

std::vector<Tile> FurtherTiles(const TileSet& set, const TextureOptions& options) {
  // A box stays within the tile, unless it enlarges it.
  const bool may_reach_out = options.filter.value_or(Filter::kBox) != Filter::kBox || options.size ||
                             options.round_size || options.height_to_normal;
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

// Numbers in names may be those of frames or variants, so without a material --wrap can say that each image
// repeats by itself.
const TileSet* TileSetOf(const CookRequest& request) {
  if (request.inputs.empty()) return nullptr;
  const Evidence& evidence = request.inputs.front().context;
  const bool is_declared = std::ranges::any_of(evidence.uses, &ImageUse::is_tile);
  const bool repeats = request.options.wrap.value_or(Wrap::kClamp) != Wrap::kClamp;
  return evidence.tiles && (is_declared || !repeats) ? &*evidence.tiles : nullptr;
}

const CookInput* FindNeighborInput(const CookRequest& request, int right, int down) {
  const TileSet* set = TileSetOf(request);
  if (set == nullptr || !std::holds_alternative<OnePicture>(request.assembly)) return nullptr;
  // Each tile is flipped by itself, so its neighbors change sides. V grows upwards, and rows run down.
  const TextureOptions& options = request.options;
  const Tile* tile =
      set->Neighbor(options.flip_x == true ? -right : right, options.flip_y == true ? down : -down);
  return tile == nullptr ? nullptr : FindTileInput(request, *tile);
}

CookRequest RequestForTile(CookRequest request, const CookInput& tile) {
  CookInput& picture = request.inputs.front();
  // The evidence is that of the whole set, so it stays.
  CookInput former = std::exchange(picture, tile);
  std::swap(picture.slot, former.slot);
  std::swap(picture.context, former.context);
  if (std::optional<TileSet>& set = picture.context.tiles)
    set->own = static_cast<size_t>(std::ranges::find(set->tiles, FileNameOfInput(tile), &Tile::file_name) -
                                   set->tiles.begin());
  request.inputs.push_back(std::move(former));
  return request;
}

Usage SettleAsTile(const Evidence& evidence, const SourceImage& arranged, const CookRequest& request) {
  // Normals that are made of heights are the same in every tile.
  if (!evidence.tiles || request.options.height_to_normal ||
      std::ranges::count(request.inputs, InputSlot::kTile, &CookInput::slot) == 0)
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
