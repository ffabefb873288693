// What the channels of a texture hold.
#pragma once

#include <array>
#include <bitset>
#include <initializer_list>

#include "base/words.h"

namespace lintex {

// Bit 0 is red, and bit 3 alpha.
using ChannelSet = std::bitset<4>;

constexpr ChannelSet SetOf(std::initializer_list<Channel> channels) {
  unsigned bits = 0;
  for (const Channel channel : channels) bits |= 1U << static_cast<unsigned>(channel);
  return {bits};
}

enum class AlphaContent {
  kAbsent,   // The image has no alpha channel, or the user said that it is opaque.
  kOpacity,  // It weighs the color in mips.
  kData,     // Gloss, a mask, a component of a normal or the like. It weighs nothing.
  kUnread,   // No material that uses the image reads it. It weighs nothing, and a model can do without it.
};

enum class Content {
  kNothing,
  kColor,
  kOpacity,
  kNormalX,
  kNormalY,
  kNormalZ,
  kRoughness,
  kSmoothness,
  kData
};

// Of red, green, blue and alpha.
using ChannelContents = std::array<Content, 4>;

Words<AlphaContent> WordsFor(AlphaContent);
Words<Content> WordsFor(Content);

}  // namespace lintex
