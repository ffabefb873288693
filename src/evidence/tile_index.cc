#include "evidence/tile_index.h"

#include <algorithm>
#include <tuple>

#include "evidence/name_pattern.h"
#include "evidence/texture_name.h"

namespace lintex {
namespace {

bool IsTileSeparator(char c) { return c == '.' || c == '_'; }

// Sizes and frames have such numbers too: "wood_1024", and films start at frame 1001. But a set has its first
// tile, and its rows are seldom full.
bool IsSetByName(const TileName& name, const std::vector<Tile>& tiles) {
  constexpr size_t kLeastFrames = 21;  // More than two full rows.
  if (name.before.empty() || !IsTileSeparator(name.before.back()) || !IsTileSeparator(name.after.front()))
    return false;
  if (tiles.size() < 2 || tiles.front().u != 0 || tiles.front().v != 0) return false;
  const bool has_no_gap = tiles.back().v * kTilesInRow + tiles.back().u + 1 == std::ssize(tiles);
  return name.placeholder != kUdim || tiles.size() < kLeastFrames || !has_no_gap;
}

}  // namespace

std::optional<TileSet> TileIndex::Find(const Folder& folder, std::string_view file_name, bool is_tile) {
  const std::optional<TileName> name = ParseTileName(file_name);
  if (!name || name->after.empty()) return std::nullopt;
  const Sets& sets = sets_.Get(&folder, [&] {
    Sets found;
    for (const std::string& other : folder.names) {
      const std::optional<TileName> tile = HasTextureExtension(other) ? ParseTileName(other) : std::nullopt;
      if (tile) found[tile->Pattern()].push_back({tile->u, tile->v, other});
    }
    for (auto& set : found)
      std::ranges::sort(set.second, {},
                        [](const Tile& tile) { return std::tie(tile.v, tile.u, tile.file_name); });
    return found;
  });
  const auto set = sets.find(name->Pattern());
  if (set == sets.end() || !(is_tile || IsSetByName(*name, set->second))) return std::nullopt;
  const std::vector<Tile>& tiles = set->second;
  const auto own = std::ranges::find(tiles, file_name, &Tile::file_name);
  if (own == tiles.end()) return std::nullopt;
  std::string_view before = name->before;
  if (!before.empty() && IsTileSeparator(before.back())) before.remove_suffix(1);
  return TileSet{std::string(before).append(name->after), tiles, static_cast<size_t>(own - tiles.begin())};
}

}  // namespace lintex
