// What the HDR encoder works out once for a size of block.
#pragma once

#include <vector>

#include "blocks/astc/layout.h"

namespace lintex::blocks::astc_hdr {

inline constexpr int kMostSide = 6;
inline constexpr int kMostTexels = kMostSide * kMostSide;
inline constexpr int kMostSubsets = 3;

template <typename Value>
using PerTexel = std::array<Value, kMostTexels>;  // Row by row.

// The least-squares fit of a row of texels by a row of weights: for each texel, its share in each weight, and
// in each texel of the row that they give.
struct RowFit {
  using Matrix = std::array<std::array<float, 8>, kMostSide>;  // Padded for vectors.
  Matrix to_weights{};
  Matrix to_texels{};
};

struct Grid {
  struct Use {
    int texel;
    float share;
  };

  int width = 0;
  int height = 0;
  std::span<const astc::InfillTaps> infill;
  std::vector<Use> uses;  // The texels that each weight bears on, weight after weight.
  std::vector<size_t> ends_of_uses;
  float noise = 0;  // How much of the squared rounding error of the weights reaches a texel.
};

// A block mode, with the range that it leaves to some endpoints.
struct ModeOption {
  astc::BlockMode mode;
  astc::Range endpoint_range;
  int grid;
  float endpoint_noise;  // The mean squared error of rounding to that range, in steps of the finest.
};

// A bit for each texel of each subset.
using SubsetMasks = std::array<uint64_t, kMostSubsets>;

struct Partition {
  SubsetMasks members;
  int seed;
};

class Tables {
 public:
  static const Tables& Of(int side);

  int side() const { return side_; }
  int texels() const { return side_ * side_; }
  const RowFit& FitBy(int weights) const { return row_fits_[weights]; }
  std::span<const Grid> grids() const { return grids_; }

  // For endpoints of these classes. Those are left out that another is better than in every way.
  std::span<const ModeOption> OptionsFor(std::span<const int> classes, bool has_two_planes) const;

  // Each pattern once, and none with an empty subset.
  std::span<const Partition> PartitionsOf(int subsets) const { return partitions_[subsets]; }

 private:
  explicit Tables(int side);

  std::vector<ModeOption> MakeOptions(std::span<const int> classes, bool has_two_planes) const;

  int side_;
  std::array<RowFit, kMostSide + 1> row_fits_;
  std::vector<Grid> grids_;
  std::vector<std::vector<ModeOption>> options_;
  std::array<std::vector<Partition>, kMostSubsets + 1> partitions_;
};

// The weight of that range that is nearest to a value, which may be out of 0..kFullWeight.
class WeightRounder {
 public:
  static const WeightRounder& Of(astc::Range range);

  uint8_t operator()(float value) const {
    return of_halves_[static_cast<int>(2 * std::clamp(value, 0.0F, float{astc::kFullWeight}))];
  }

 private:
  std::array<uint8_t, 2 * astc::kFullWeight + 1> of_halves_{};
};

}  // namespace lintex::blocks::astc_hdr
