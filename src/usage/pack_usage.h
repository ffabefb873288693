// The usage of an image that is packed from the channels of others.
#pragma once

#include <span>

#include "usage/usage.h"

namespace lintex {

// Where one channel of a pack comes from.
struct PackedFrom {
  const Usage* usage = nullptr;  // Of the part, settled as if it were alone. Null for a constant.
  const Evidence* evidence = nullptr;
  Channel channel = Channel::kRed;
};

// `channels` are red, green, blue and perhaps alpha. `given` has what the user said of the pack itself. A
// pack is data, unless it keeps the red, green and blue of one sure color or normal map in their places. It
// then has that role, and its alpha is opacity only if that is what it was before.
Usage SettlePackUsage(std::span<const PackedFrom> channels, Evidence given, const SourceImage& packed);

}  // namespace lintex
