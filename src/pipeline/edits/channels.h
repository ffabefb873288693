// Building an image channel by channel: the one pass behind swizzles, inversions, flips and packs.
#pragma once

#include <span>

#include "image/image.h"
#include "lintex/options.h"

namespace lintex {

// Where one channel of the result comes from.
struct ChannelFeed {
  const Image* image = nullptr;     // Without one, the channel holds `constant`.
  Channel channel = Channel::kRed;  // Gray stands for red, green and blue, and a missing alpha is 1.
  float constant = 0;
  // The result is offset + scale * value. An inversion is 1 - x.
  float scale = 1;
  float offset = 0;
};

struct Composition {
  int width = 0;
  int picture_height = 0;  // Each picture of a stack is flipped by itself.
  int pictures = 1;
  SampleType type = SampleType::kU8;
  bool flip_x = false;
  bool flip_y = false;
};

// One feed gives gray, two gray and alpha, three RGB and four RGBA. All images must have the result's size.
Image Compose(std::span<const ChannelFeed> feeds, const Composition& how, Simd simd);

}  // namespace lintex
