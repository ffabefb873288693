// The fields of a UASTC block, and their bits. From the chapter on UASTC in the Khronos Data Format
// Specification.
#pragma once

#include <optional>
#include <span>

#include "blocks/bptc.h"

namespace lintex::blocks::uastc {

// Which partitions a mode has.
enum class Patterns { kNone, kTwo, kThree, kTwoOfMode7 };

// The codes of an endpoint's channel: `bits` bits under a digit of base 1, 3 or 5.
struct Range {
  int base;
  int bits;

  int levels() const { return base << bits; }
};

struct Mode {
  int code;  // What a block starts with.
  int code_bits;
  int channels;  // 3 is RGB, 4 RGBA, and 2 gray and alpha.
  Range range;
  int weight_bits;
  Patterns patterns = Patterns::kNone;
  int planes = 1;  // With 2, one channel has weights of its own.

  int subsets() const { return patterns == Patterns::kNone ? 1 : patterns == Patterns::kThree ? 3 : 2; }
  bool has_alpha() const { return channels != 3; }
  // Modes 10 to 12 have no room for the hints etc_bias and BC1H1.
  bool has_all_hints() const { return code_bits > 3; }
};

inline constexpr int kSolid = 8;  // The mode of one color.

// clang-format off
inline constexpr std::array<Mode, 19> kModes = {{
    {0x01, 4, 3, {3, 6}, 4},
    {0x35, 6, 3, {1, 8}, 2},
    {0x1D, 5, 3, {1, 4}, 3, Patterns::kTwo},
    {0x03, 5, 3, {3, 2}, 2, Patterns::kThree},
    {0x13, 5, 3, {5, 3}, 2, Patterns::kTwo},
    {0x0B, 5, 3, {1, 8}, 3},
    {0x1B, 5, 3, {5, 5}, 2, Patterns::kNone, 2},
    {0x07, 5, 3, {5, 3}, 2, Patterns::kTwoOfMode7},
    {0x17, 5, 4, {1, 8}, 0},
    {0x0F, 5, 4, {1, 4}, 2, Patterns::kTwo},
    {0x02, 3, 4, {3, 4}, 4},
    {0x00, 2, 4, {3, 4}, 2, Patterns::kNone, 2},
    {0x06, 3, 4, {3, 6}, 3},
    {0x1F, 5, 4, {1, 8}, 1, Patterns::kNone, 2},
    {0x0D, 5, 4, {1, 8}, 2},
    {0x05, 7, 2, {1, 8}, 4},
    {0x15, 6, 2, {1, 8}, 2, Patterns::kTwo},
    {0x25, 6, 2, {1, 8}, 2, Patterns::kNone, 2},
    {0x09, 4, 3, {1, 5}, 5},
}};
// clang-format on

std::span<const Partition> PartitionsIn(Patterns patterns);

// For each half step from 0 to 255.5: the nearest value that an endpoint's channel can have in a mode.
const std::array<float, 512>& NearestValues(int mode);

// How many of a block's 128 bits a mode uses. The rest are 0.
int UsedBits(int mode);
// Where a mode's endpoints start, and where they end.
std::pair<int, int> EndpointBits(int mode);

// The share of the second endpoint, in 64ths: the index is widened to six bits, and the upper half moves up.
constexpr int WeightOfIndex(int index, int bits) {
  int wide = 0;
  for (int shift = 6 - bits; shift > -bits; shift -= bits)
    wide |= shift >= 0 ? index << shift : index >> -shift;
  return wide > 32 ? wide + 1 : wide;
}

// What lets a transcoder make ETC1 and EAC blocks without a search. No decoded texel depends on it. The two
// hints for BC1 only allow shortcuts that cost quality, and are always left clear.
struct Hints {
  bool etc_flip = false;
  bool etc_differential = false;
  std::array<uint8_t, 2> etc_tables{};  // A solid block has one.
  uint8_t etc_bias = 0;
  uint8_t eac_table = 13;
  uint8_t eac_multiplier = 1;
  // Of a solid block alone.
  uint8_t etc_shade = 0;
  std::array<uint8_t, 3> etc_color{};
};

using Rgba8 = std::array<uint8_t, 4>;

inline constexpr Rgba8 kErrorColor = {255, 0, 255, 255};

struct Block {
  int mode = kSolid;
  int partition = 0;
  int channel_apart = 3;  // The one that takes the second plane's indices.
  // By subset. They are unquantized, and must be values that the mode's range has. The first is the color of
  // a solid block.
  std::array<std::array<Rgba8, 2>, 3> endpoints{};
  std::array<Indices, 2> indices{};  // By plane.
  Hints hints;
};

// Empty for an illegal block. Leaves out the hints.
std::optional<Block> Unpack(const uint8_t* bits);
// Swaps endpoints so that no anchor's index has its top bit set, as Pack needs. No texel changes.
void MirrorForAnchors(Block& block);
void Pack(const Block& block, uint8_t* bits);

// As the transcoders to RGBA do, which interpolate sRGB like any other values.
constexpr uint8_t Mix(int from, int to, int weight) {
  return static_cast<uint8_t>(Interpolate(from * 257, to * 257, weight) >> 8);
}
ByteBlock TexelsOf(const Block& block);
// An illegal block gives kErrorColor.
ByteBlock Decode(const uint8_t* bits);

}  // namespace lintex::blocks::uastc
