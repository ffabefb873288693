#include "blocks/astc_hdr/tables.h"

#include <numeric>
#include <set>

#include "blocks/astc/block.h"
#include "blocks/astc_hdr/fields.h"

namespace lintex::blocks::astc_hdr {
namespace {

// Solves the normal equations by Gauss and Jordan. They are positive definite, so no pivot is 0.
RowFit MakeRowFit(int side, int weights) {
  std::array<std::array<double, kMostSide + 1>, kMostSide> shares{};  // By texel.
  for (int x = 0; x < side; ++x) {
    const auto [first, sixteenths] = astc::PlaceInGrid(x, side, weights);
    shares[x][first] = (16 - sixteenths) / 16.0;
    shares[x][first + 1] = sixteenths / 16.0;
  }
  std::array<std::array<double, 2 * kMostSide>, kMostSide> rows{};
  for (int k = 0; k < weights; ++k) {
    for (int x = 0; x < side; ++x) {
      for (int j = 0; j < weights; ++j) rows[k][j] += shares[x][k] * shares[x][j];
      rows[k][kMostSide + x] = shares[x][k];
    }
  }
  for (int k = 0; k < weights; ++k) {
    for (int j = 0; j < weights; ++j) {
      const double factor = j == k ? 0 : rows[j][k] / rows[k][k];
      for (size_t at = 0; at < rows[j].size(); ++at) rows[j][at] -= factor * rows[k][at];
    }
  }
  RowFit fit;
  for (int x = 0; x < side; ++x) {
    for (int k = 0; k < weights; ++k) {
      const double share = rows[k][kMostSide + x] / rows[k][k];
      fit.to_weights[x][k] = static_cast<float>(share);
      for (int other = 0; other < side; ++other)
        fit.to_texels[x][other] += static_cast<float>(share * shares[other][k]);
    }
  }
  return fit;
}

Grid MakeGrid(int side, int width, int height) {
  Grid grid = {width, height, astc::InfillOf({side, side}, width, height)};
  for (int weight = 0; weight < width * height; ++weight) {
    for (int texel = 0; texel < side * side; ++texel) {
      const astc::InfillTaps& taps = grid.infill[texel];
      for (size_t tap = 0; tap < taps.indices.size(); ++tap) {
        if (taps.indices[tap] != weight || taps.shares[tap] == 0) continue;
        const float share = static_cast<float>(taps.shares[tap]) / 16;
        grid.uses.push_back({texel, share});
        grid.noise += share * share / static_cast<float>(side * side);
      }
    }
    grid.ends_of_uses.push_back(grid.uses.size());
  }
  return grid;
}

std::vector<Partition> MakePartitions(int side, int subsets) {
  std::vector<Partition> partitions;
  std::set<SubsetMasks> known;
  for (int seed = 0; seed < astc::kPartitionSeeds; ++seed) {
    PerTexel<uint8_t> subset_of;
    astc::FillPartition({side, side}, subsets, seed, subset_of.data());
    SubsetMasks members{};
    for (int i = 0; i < side * side; ++i) members[subset_of[i]] |= uint64_t{1} << i;
    SubsetMasks sorted = members;
    std::ranges::sort(sorted);
    if (sorted[kMostSubsets - subsets] != 0 && known.insert(sorted).second)
      partitions.push_back({members, seed});
  }
  return partitions;
}

// The classes of one block differ by at most 1, so their count and their sum tell them.
size_t KeyOfClasses(int subsets, int sum, bool has_two_planes) {
  constexpr int kSums = 3 * kMostSubsets + 1;
  const int key = (has_two_planes ? 0 : subsets) * kSums + sum;
  return static_cast<size_t>(key);
}

}  // namespace

const Tables& Tables::Of(int side) {
  if (side == 4) {
    static const Tables of_four(4);
    return of_four;
  }
  static const Tables of_six(kMostSide);
  return of_six;
}

Tables::Tables(int side) : side_(side), options_(KeyOfClasses(kMostSubsets + 1, 0, false)) {
  for (int width = 2; width <= side; ++width) {
    row_fits_[width] = MakeRowFit(side, width);
    for (int height = 2; height <= side; ++height) grids_.push_back(MakeGrid(side, width, height));
  }
  for (int subsets = 1; subsets <= kMostSubsets; ++subsets) {
    if (subsets > 1) partitions_[subsets] = MakePartitions(side, subsets);
    for (int sum = 0; sum <= 3 * subsets; ++sum) {
      std::vector<int> classes(subsets);
      for (int s = 0; s < subsets; ++s) classes[s] = (sum + s) / subsets;
      options_[KeyOfClasses(subsets, sum, false)] = MakeOptions(classes, false);
      if (subsets == 1) options_[KeyOfClasses(1, sum, true)] = MakeOptions(classes, true);
    }
  }
}

std::vector<ModeOption> Tables::MakeOptions(std::span<const int> classes, bool has_two_planes) const {
  astc::Block block = {.subsets = static_cast<int>(classes.size())};
  for (size_t s = 0; s < classes.size(); ++s)
    block.endpoint_modes[s] = static_cast<astc::EndpointMode>(4 * classes[s]);
  std::vector<ModeOption> options;
  for (int number = 0; number < std::ssize(grids_); ++number) {
    const Grid& grid = grids_[number];
    std::optional<astc::Range> of_finer;
    for (int range = astc::kWeightRanges - 1; range >= 0; --range) {
      block.mode = {static_cast<uint8_t>(grid.width), static_cast<uint8_t>(grid.height),
                    static_cast<astc::Range>(range), has_two_planes};
      const std::optional<astc::Range> left = block.EndpointRange();
      if (!left || left < kCoarsestEndpoints || left == of_finer) continue;
      of_finer = left;
      const float step = 255 / static_cast<float>(astc::LevelsOf(*left) - 1);
      options.push_back({block.mode, *left, number, step * step / 12});
    }
  }
  return options;
}

std::span<const ModeOption> Tables::OptionsFor(std::span<const int> classes, bool has_two_planes) const {
  return options_[KeyOfClasses(static_cast<int>(classes.size()), std::reduce(classes.begin(), classes.end()),
                               has_two_planes)];
}

const WeightRounder& WeightRounder::Of(astc::Range range) {
  static const auto rounders = [] {
    std::array<WeightRounder, astc::kWeightRanges> made;
    for (size_t at = 0; at < made.size(); ++at) {
      const astc::Quantizer& quantizer = astc::WeightQuantizer(static_cast<astc::Range>(at));
      for (int halves = 0; halves <= 2 * astc::kFullWeight; ++halves) {
        const uint8_t down = quantizer.Nearest(halves / 2),
                      up = quantizer.Nearest(std::min(halves / 2 + 1, astc::kFullWeight));
        made[at].of_halves_[halves] = halves >= down + up ? up : down;
      }
    }
    return made;
  }();
  return rounders[static_cast<size_t>(range)];
}

}  // namespace lintex::blocks::astc_hdr
