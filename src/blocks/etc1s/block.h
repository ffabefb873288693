// ETC1S, the subset of ETC1 in which a block has one base color and one table of modifiers. A file holds it
// only through BasisLZ, so the layout of a block in memory is our own.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>

#include "blocks/etc/tables.h"
#include "blocks/texels.h"

namespace lintex::blocks::etc1s {

struct Endpoint {
  std::array<uint8_t, 3> color{};  // Of 5 bits each.
  uint8_t table = 0;

  friend auto operator<=>(const Endpoint&, const Endpoint&) = default;

  static constexpr size_t kKeys = size_t{1} << 18;
  // Below kKeys.
  uint32_t Key() const {
    return (color[0] & 31U) | (color[1] & 31U) << 5 | (color[2] & 31U) << 10 | (table & 7U) << 15;
  }
  static Endpoint OfKey(uint32_t key) {
    const auto field = [&](int at) { return static_cast<uint8_t>(key >> at & 31); };
    return {{field(0), field(5), field(10)}, field(15)};
  }

  bool IsGray() const { return color[0] == color[1] && color[0] == color[2]; }
  // One channel of one of its four colors, which go from dark to light.
  int Value(int shade, int channel) const {
    return std::clamp(ExpandToByte(color[channel] & 31, 5) + etc::kModifiers[table & 7][shade], 0, 255);
  }
};

// Two bits for each texel, from the lowest up: which of the endpoint's colors it takes.
using Selector = uint32_t;

constexpr int ShadeOf(Selector selector, int texel) { return static_cast<int>(selector >> 2 * texel & 3); }

struct Block {
  Endpoint endpoint;
  Selector selector = 0;
};
static_assert(sizeof(Block) == 8);

ByteBlock DecodeRgb(const uint8_t* bits);
// Two blocks: the color, then alpha as its green.
ByteBlock DecodeRgba(const uint8_t* bits);

}  // namespace lintex::blocks::etc1s
