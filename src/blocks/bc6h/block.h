// The BC6H block: its modes, and its fields to and from bits.
#pragma once

#include <optional>

#include "blocks/bptc.h"

namespace lintex::blocks::bc6h {

struct Mode {
  int code;
  int subsets;
  int endpoint_bits;
  // Of red, green and blue in all endpoints but the first. Fewer than endpoint_bits hold a difference from
  // it.
  std::array<int, 3> other_bits;

  constexpr int index_bits() const { return subsets == 1 ? 4 : 3; }
  constexpr bool has_differences() const { return other_bits[0] < endpoint_bits; }
};

inline constexpr int kModeCount = 14;
inline constexpr int kPartitionCount = 32;

inline constexpr Mode kModes[kModeCount] = {
    {0, 2, 10, {5, 5, 5}},  {1, 2, 7, {6, 6, 6}},  {2, 2, 11, {5, 4, 4}},    {6, 2, 11, {4, 5, 4}},
    {10, 2, 11, {4, 4, 5}}, {14, 2, 9, {5, 5, 5}}, {18, 2, 8, {6, 5, 5}},    {22, 2, 8, {5, 6, 5}},
    {26, 2, 8, {5, 5, 6}},  {30, 2, 6, {6, 6, 6}}, {3, 1, 10, {10, 10, 10}}, {7, 1, 11, {9, 9, 9}},
    {11, 1, 12, {8, 8, 8}}, {15, 1, 16, {4, 4, 4}}};

struct Block {
  int mode = 0;  // An index into kModes.
  int partition = 0;
  std::array<std::array<int, 3>, 4> endpoints{};  // Two for each subset: whole codes, not differences.
  Indices indices{};
};

std::optional<Block> Unpack(const uint8_t* bits);  // Empty for a reserved mode.

// Alpha is 1.
HalfBlock TexelsOf(Block block, bool is_signed);
HalfBlock DecodeUnsigned(const uint8_t* bits);
HalfBlock DecodeSigned(const uint8_t* bits);

// Takes any indices, and exchanges endpoints where the anchors need it. The differences must fit the mode
// whichever end of the first subset comes first.
void Pack(Block block, uint8_t* bits);

}  // namespace lintex::blocks::bc6h
