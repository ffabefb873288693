// The modes of BC7 as the encoder tries them, and how hard each quality looks for the best.
#pragma once

#include "blocks/bc7/block.h"
#include "blocks/bc7/encode.h"

namespace lintex::blocks::bc7 {

enum class Alpha { kOpaque, kClear, kVaries };

inline constexpr int kAlphaChannel = 3;

// Modes that share one survey of the block, in the order in which they are tried.
enum class Family { kOneLine, kTwoLines, kChannelApart, kThreeLines };

// A mode, short of its variant: the partition, or the channel that is apart.
struct SearchMode {
  Family family;
  int mode;
  std::array<int, 3> variants;  // How many may be tried: at the fast, the default and the best quality.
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

// The numbers here and in the efforts below trade time for error. They were tuned on 48 textures of as many
// public games and models; scripts/bench_blocks.py shows what a change does.
inline constexpr SearchMode kSearchModes[] = {
    {.family = Family::kOneLine, .mode = 6, .variants = {1, 1, 1}, .scale = 0, .floor = 0},
    {.family = Family::kOneLine,
     .mode = 5,
     .variants = {1, 1, 1},
     .scale = 24,
     .floor = 0,
     .is_for_flat = true},
    {.family = Family::kTwoLines, .mode = 3, .variants = {1, 2, 4}, .scale = 1.2F, .floor = 5},
    {.family = Family::kTwoLines, .mode = 1, .variants = {1, 1, 4}, .scale = 1.2F, .floor = 25},
    {.family = Family::kTwoLines, .mode = 7, .variants = {1, 2, 4}, .scale = 1, .floor = 16},
    {.family = Family::kChannelApart, .mode = 5, .variants = {2, 2, 4}, .scale = 2.6F, .floor = 2},
    {.family = Family::kChannelApart, .mode = 4, .variants = {0, 1, 3}, .scale = 24, .floor = 6},
    {.family = Family::kChannelApart,
     .mode = 4,
     .variants = {0, 4, 4},
     .scale = 1.7F,
     .floor = 95,
     .swap_index_bits = true},
    {.family = Family::kThreeLines, .mode = 2, .variants = {0, 1, 2}, .scale = 0.6F, .floor = 150},
    {.family = Family::kThreeLines, .mode = 0, .variants = {0, 1, 2}, .scale = 1, .floor = 290}};
inline constexpr size_t kSearchModeCount = std::size(kSearchModes);
inline constexpr int kMostVariants = 4;

// From this squared error on, the survey of partitions takes in what lies off a block's plane.
inline constexpr float kHardError = 2000;

struct FitEffort {
  int starts;
  int rounds;
};

// By family: the squared error of a block that it leaves alone. 12 is half a code in each of 48 samples.
struct GoodEnoughErrors {
  float two_lines;
  float channel_apart;
  float three_lines;

  float Of(Family family) const {
    if (family == Family::kOneLine) return -1;  // Every block needs a first encoding.
    return family == Family::kTwoLines       ? two_lines
           : family == Family::kChannelApart ? channel_apart
                                             : three_lines;
  }
};

struct Effort {
  Quality quality;  // Picks among each mode's numbers of variants.
  GoodEnoughErrors good_enough;
  float threshold_scale;  // Multiplies the error that a mode asks for before a trial.
  FitEffort trial;
  FitEffort winner;

  int VariantsOf(const SearchMode& mode) const {
    const auto [fast, usual, best] = mode.variants;
    return quality == Quality::kFast ? fast : quality == Quality::kDefault ? usual : best;
  }
};

inline constexpr Effort kFastEffort = {.quality = Quality::kFast,
                                       .good_enough = {.two_lines = 12, .channel_apart = 8, .three_lines = 0},
                                       .threshold_scale = 1,
                                       .trial = {.starts = 1, .rounds = 1},
                                       .winner = {.starts = 2, .rounds = 1}};
inline constexpr Effort kDefaultEffort = {
    .quality = Quality::kDefault,
    .good_enough = {.two_lines = 5, .channel_apart = 3, .three_lines = 270},
    .threshold_scale = 1,
    .trial = {.starts = 1, .rounds = 1},
    .winner = {.starts = 4, .rounds = 1}};
inline constexpr Effort kBestEffort = {.quality = Quality::kBest,
                                       .good_enough = {.two_lines = 0, .channel_apart = 0, .three_lines = 14},
                                       .threshold_scale = 0.025F,
                                       .trial = {.starts = 3, .rounds = 1},
                                       .winner = {.starts = 8, .rounds = 2}};

constexpr Effort EffortOf(Quality quality) {
  return quality == Quality::kFast      ? kFastEffort
         : quality == Quality::kDefault ? kDefaultEffort
                                        : kBestEffort;
}

}  // namespace lintex::blocks::bc7
