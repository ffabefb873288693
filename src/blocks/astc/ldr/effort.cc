#include "blocks/astc/ldr/effort.h"

#include <cmath>

namespace lintex::blocks::astc {
namespace {

// The errors are those for 4x4.
// clang-format off
constexpr Effort kFastEffort = {
    .families = {{{1}, {1, 0, 2, 1.2F}, {1, 8, 4, 1.5F}, {1, 8, 40, 1.5F}}},
    .hard_error = 100, .more_subsets = 1.1F,
    .trials = 2, .doubt = 1.15F, .least_gain = 0.7F, .trial_care = {2, 1, 0},
    .finalists = 1, .final_error = 30, .final_care = {8, 2, 1}};
constexpr Effort kDefaultEffort = {
    .families = {{{1}, {1, 0, 0.4F, 1.5F}, {1, 14, 0.7F, 5}, {1, 8, 4, 5}, {1, 12, 25, 5}}},
    .hard_error = 7, .more_subsets = 3,
    .trials = 6, .doubt = 1.35F, .least_gain = 0.22F, .trial_care = {2, 1, 0},
    .finalists = 1, .final_error = 2.5F, .final_care = {12, 1, 1}};
constexpr Effort kBestEffort = {
    .families = {{{1}, {3, 0, 0, 3}, {5, 80, 0, 10}, {4, 48, 0.1F, 10}, {2, 32, 1, 10}}},
    .hard_error = 6, .more_subsets = 8,
    .trials = 24, .doubt = 4, .least_gain = 0, .trial_care = {3, 1, 0},
    .finalists = 3, .final_error = 0, .final_doubt = 1.25F, .final_care = {24, 2, 6}};
// clang-format on

}  // namespace

Effort EffortOf(Quality quality, Footprint footprint) {
  Effort effort = quality == Quality::kFast      ? kFastEffort
                  : quality == Quality::kDefault ? kDefaultEffort
                                                 : kBestEffort;
  // Larger blocks have larger errors, beside which a small one is less worth the time.
  const float size = static_cast<float>(footprint.texels()) / kTexels, scale = size * size;
  for (FamilyEffort& family : effort.families) family.least_error *= scale;
  effort.hard_error *= scale;
  effort.least_gain *= scale;
  effort.final_error *= scale;
  effort.model.along_subsets *= size * std::sqrt(size);
  return effort;
}

}  // namespace lintex::blocks::astc
