// How far the search for a block's encoding goes, and the constants of its estimates, which
// tests/bench/astc_tune.cc searches for.
#pragma once

#include <array>

#include "blocks/texels.h"
#include "lintex/types.h"

namespace lintex::blocks::astc {

// The lines through color space that a block's texels are put on.
enum class Family : uint8_t { kOneLine, kTwoPlanes, kTwoSubsets, kThreeSubsets, kFourSubsets };
inline constexpr int kFamilies = 5;

constexpr int SubsetsOf(Family family) { return std::max(static_cast<int>(family), 1); }
constexpr int PlanesOf(Family family) { return family == Family::kTwoPlanes ? 2 : 1; }

// Errors are sums of squared codes. Those in these structs are for one texel.
struct ErrorModel {
  std::array<float, kFamilies> family = {1, 1, 1, 1.08F, 1.1F};  // Scales a whole estimate.
  float fine_rounding = 0.85F;  // With a weight for each texel, beside that of even steps.
  // In a coarse grid with 2, 3, 4, 5 and more levels, the rounding of weights is a sum of
  using ByLevels = std::array<float, 5>;
  ByLevels by_steps = {0.13F, 0.17F, 0.27F, 0.35F, 0.45F};  // that of even steps over the whole line,
  ByLevels by_texels = {0.55F, 0.5F, 0.4F, 0.4F, 0.35F};    // that with a weight for each texel,
  ByLevels by_detail = {1.1F, 1.12F, 1.08F, 1.03F, 1};      // and the detail that the grid loses.
  float grid_noise = 0.2F;         // The share of rounding that any coarse grid lets through,
  float grid_gain = 0.8F;          // that which goes by its infill,
  float grid_roughness = 0.5F;     // and that which goes by the detail it loses.
  float free_weights = 2.5F;       // So many are made exact by the endpoints.
  float shared_grid = 0.92F;       // Scales the detail that is lost in a grid over several subsets.
  float endpoint = 0.045F;         // What the square of an endpoint's step costs in a channel.
  float with_offsets = 0.23F;      // The share of that which is left by offsets,
  float with_contraction = 0.47F;  // by blue contraction,
  float with_scale = 0.8F;         // by a scale,
  float with_gray = 0.38F;         // and by gray.
  float off_scale = 1.25F;         // Scales the cost of turning a line towards black.
  // The share of the scatter along their lines that is taken to be left when shapes are compared.
  float along_subsets = 0.009F;
  float along_by_bound =
      1.2F;                   // It is at most this times the share that the error to beat is of all scatter.
  float along_planes = 0.3F;  // The part of it that two planes leave.
  float second_axis = 0.45F;  // How much the first axis counts in the scan of partitions by the second.
};

// How well one encoding is fitted.
struct Care {
  int spans;   // How many stretches of the line are tried for the weights to span.
  int rounds;  // Of solving for endpoints and for weights in turn.
  int nudges;  // Fresh starts from endpoints that are moved along their line.
};

struct FamilyEffort {
  int shapes = 0;         // The partitions, or channels for the second plane, whose options are estimated.
  int partitions = 0;     // Those that are measured to find the shapes.
  float least_error = 0;  // Blocks that have less are left out.
  float promise = 1;      // So are shapes whose rough error is over this times the block's.
};

struct Effort {
  std::array<FamilyEffort, kFamilies> families;
  float hard_error = 0;       // Blocks that have more get two more shapes, from three times the partitions.
  float more_subsets = 1.1F;  // One more is tried if the last came within this factor of the block's error.
  int trials = 1;             // The estimates that are kept for a block.
  // One is tried if it is below this times what the block would have after the least gain.
  float doubt = 1;
  float least_gain = 0;
  Care trial_care;
  int finalists = 0;         // The best trials, which are fitted again
  float final_error = 0;     // if their error is above this
  float final_doubt = 1.1F;  // and within this factor of the best.
  Care final_care;
  ErrorModel model;
};

Effort EffortOf(Quality quality, Footprint footprint);

}  // namespace lintex::blocks::astc
