// The BC7 block: its modes, and its fields to and from bits.
#pragma once

#include "blocks/bptc.h"

namespace lintex::blocks::bc7 {

// An extra lowest bit that all channels of an endpoint, or of both endpoints of a subset, have in common.
enum class PBits { kNone, kPerEndpoint, kPerSubset };

struct Mode {
  int subsets;
  int partition_bits;
  int color_bits;  // Without the p-bit.
  int alpha_bits;
  PBits p_bits;
  int index_bits;
  int second_index_bits;  // Where one channel has indices of its own.

  int p_bit_count() const { return p_bits == PBits::kNone ? 0 : 1; }
  int ColorIndexBits(bool swapped) const { return swapped ? second_index_bits : index_bits; }
  int AlphaIndexBits(bool swapped) const {
    return swapped || second_index_bits == 0 ? index_bits : second_index_bits;
  }
};

inline constexpr Mode kModes[8] = {
    {3, 4, 4, 0, PBits::kPerEndpoint, 3, 0}, {2, 6, 6, 0, PBits::kPerSubset, 3, 0},
    {3, 6, 5, 0, PBits::kNone, 2, 0},        {2, 6, 7, 0, PBits::kPerEndpoint, 2, 0},
    {1, 0, 5, 6, PBits::kNone, 2, 3},        {1, 0, 7, 8, PBits::kNone, 2, 2},
    {1, 0, 7, 7, PBits::kPerEndpoint, 4, 0}, {2, 6, 5, 5, PBits::kPerEndpoint, 2, 0}};

struct Block {
  int mode = 0;
  int partition = 0;
  int rotation = 0;              // 1 to 3: alpha changes places with red, green or blue after decoding.
  bool swap_index_bits = false;  // Mode 4: color has the wider indices, not alpha.
  // By subset, end and channel. The p-bit, where there is one, is the lowest of each.
  std::array<std::array<std::array<uint8_t, 4>, 2>, 3> endpoints{};
  Indices indices{};
  Indices alpha_indices{};  // Modes 4 and 5.
};

Block Unpack(const uint8_t* bits);  // Not for the reserved mode.
ByteBlock TexelsOf(const Block& block);
ByteBlock Decode(const uint8_t* bits);

// Takes any indices, and exchanges endpoints where the anchors need it.
void Pack(const Block& block, uint8_t* bits);

}  // namespace lintex::blocks::bc7
