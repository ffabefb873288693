// How a block's weights and subsets lie over its texels: block modes, the infill of weight grids, and the
// patterns of partitions.
#pragma once

#include <optional>
#include <span>

#include "blocks/astc/ranges.h"
#include "blocks/texels.h"

namespace lintex::blocks::astc {

inline constexpr int kBlockBytes = 16;
inline constexpr int kMostSide = 12;
inline constexpr int kMostTexels = kMostSide * kMostSide;
inline constexpr int kMostWeights = 64;  // Of both planes together.
inline constexpr int kMostSubsets = 4;
inline constexpr int kPartitionSeeds = 1024;

// What the first 11 bits of a block say of its weights.
struct BlockMode {
  uint8_t grid_width = 0;
  uint8_t grid_height = 0;
  Range range = Range::k2;
  bool has_two_planes = false;

  int weights() const { return grid_width * grid_height * (has_two_planes ? 2 : 1); }
  int weight_bits() const { return SequenceBits(range, weights()); }
  bool Fits(Footprint footprint) const {
    return grid_width <= footprint.width && grid_height <= footprint.height;
  }

  friend bool operator==(const BlockMode&, const BlockMode&) = default;
};

// Nothing for a field that is reserved, or has too many or too few weights.
std::optional<BlockMode> ModeOfField(int field);
// Nothing for a mode that no legal block has.
std::optional<int> FieldOfMode(const BlockMode& mode);

// Where a texel lies in a row or a column of the grid: between weight `first` and the next.
struct GridPlace {
  int first;
  int sixteenths;
};

GridPlace PlaceInGrid(int texel, int block_side, int grid_side);

// A texel's weight is (the sum of share x weight, + 8) >> 4. A share of 0 has a valid index too.
struct InfillTaps {
  std::array<uint8_t, 4> indices;
  std::array<uint8_t, 4> shares;
};

// For each texel, row by row. Made on first use, and kept.
std::span<const InfillTaps> InfillOf(Footprint footprint, int grid_width, int grid_height);

// Writes the subset of each texel, row by row. Some subsets may be empty.
void FillPartition(Footprint footprint, int subsets, int seed, uint8_t* subset_of_texel);

}  // namespace lintex::blocks::astc
