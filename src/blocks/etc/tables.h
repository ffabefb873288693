// The tables of ETC1 and EAC, which Basis Universal uses too. From the chapter on ETC2 in the Khronos Data
// Format Specification.
#pragma once

#include <array>

#include "blocks/texels.h"

namespace lintex::blocks::etc {

// What a texel adds to all channels of its base color, by table and from low to high.
inline constexpr std::array<std::array<int, 4>, 8> kModifiers = {{{-8, -2, 2, 8},
                                                                  {-17, -5, 5, 17},
                                                                  {-29, -9, 9, 29},
                                                                  {-42, -13, 13, 42},
                                                                  {-60, -18, 18, 60},
                                                                  {-80, -24, 24, 80},
                                                                  {-106, -33, 33, 106},
                                                                  {-183, -47, 47, 183}}};

// What the T and the H mode add to a base color, or take from it.
inline constexpr std::array<int, 8> kDistances = {3, 6, 11, 16, 23, 32, 41, 64};

inline constexpr int kClearIndex = 2;  // With one bit of alpha, in a block that is not opaque.

// Where a texel's index lies: the indices go column by column.
constexpr int ByColumn(int texel) { return texel % kSide * kSide + texel / kSide; }

// EAC's modifiers for the indices 4 to 7, by table.
// clang-format off
inline constexpr std::array<std::array<int, 4>, 16> kEacSteps = {{
    {2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12}, {2, 5, 7, 11}, {2, 6, 8, 10}, {3, 6, 7, 10}, {2, 4, 7, 10},
    {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},  {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8}}};
// clang-format on

constexpr int EacModifier(int table, int index) {
  return index < 4 ? -1 - kEacSteps[table][index] : kEacSteps[table][index - 4];
}

}  // namespace lintex::blocks::etc
