// The ways to encode a BC7 block, and how hard each quality looks for the best.
#pragma once

#include "blocks/bc7/block.h"
#include "blocks/bc7/encode.h"

namespace lintex::blocks::bc7 {

enum class Alpha { kOpaque, kClear, kVaries };

inline constexpr int kAlphaChannel = 3;

// Ways that share one survey of the block, in the order in which they are tried.
enum class Family { kOneLine, kTwoLines, kChannelApart, kThreeLines };

// A mode, short of its variant: the partition, or the channel that is apart.
struct Way {
  Family family;
  int mode;
  // A variant is tried if the error so far exceeds `scale` times the texels' squared distance from the
  // variant's lines, plus `floor`, which stands for the rounding of the endpoints.
  float scale;
  float floor;
  bool swap_index_bits = false;
  bool is_for_flat = false;  // With alpha apart, and all texels on one color between the endpoints.

  int index_bits() const { return kModes[mode].ColorIndexBits(swap_index_bits); }
  int apart_index_bits() const { return kModes[mode].AlphaIndexBits(swap_index_bits); }
  bool FitsAlpha(Alpha alpha) const { return alpha == Alpha::kVaries || is_for_flat; }
  bool Suits(Alpha alpha) const {
    return kModes[mode].subsets == 1 || (kModes[mode].alpha_bits == 0) == (alpha == Alpha::kOpaque);
  }
};

// The numbers here and in EffortOf trade time for error. A search chose them, on 48 textures of as many
// public games and models.
inline constexpr Way kWays[] = {
    {Family::kOneLine, 6, 0, 0},
    {.family = Family::kOneLine, .mode = 5, .scale = 24, .floor = 0, .is_for_flat = true},
    {Family::kTwoLines, 3, 1.2F, 5},
    {Family::kTwoLines, 1, 1.2F, 25},
    {Family::kTwoLines, 7, 1, 16},
    {Family::kChannelApart, 5, 2.6F, 2},
    {Family::kChannelApart, 4, 24, 6},
    {.family = Family::kChannelApart, .mode = 4, .scale = 1.7F, .floor = 95, .swap_index_bits = true},
    {Family::kThreeLines, 2, 0.6F, 150},
    {Family::kThreeLines, 0, 1, 290}};
inline constexpr size_t kWayCount = std::size(kWays);
inline constexpr int kMostVariants = 4;

// From this squared error on, the survey of partitions takes in what lies off a block's plane.
inline constexpr float kHardError = 2000;

struct FitEffort {
  int starts;
  int rounds;
};

struct Effort {
  std::array<int, kWayCount> variants;     // How many of each way may be tried.
  std::array<float, 4> good_enough_error;  // By family: the squared error of a block that it leaves alone.
  float caution;                           // Multiplies the error that a way asks for before a trial.
  FitEffort trial;
  FitEffort winner;
};

// An error of 12 is half a code in each of 48 samples.
constexpr Effort EffortOf(Quality quality) {
  if (quality == Quality::kFast) return {{1, 1, 1, 1, 1, 2, 0, 0, 0, 0}, {-1, 12, 8, 0}, 1, {1, 1}, {2, 1}};
  if (quality == Quality::kDefault)
    return {{1, 1, 2, 1, 2, 2, 1, 4, 1, 1}, {-1, 5, 3, 270}, 1, {1, 1}, {4, 1}};
  return {{1, 1, 4, 4, 4, 4, 3, 4, 2, 2}, {-1, 0, 0, 14}, 0.025F, {3, 1}, {8, 2}};
}

}  // namespace lintex::blocks::bc7
