// Short descriptions of a word's texels, whose distances tell roughly what it would cost to take a part of
// another word.
#pragma once

#include "blocks/rdo/words.h"

namespace lintex::blocks::rdo {

// Texels as their mean, and their places along the principal axis through it.
struct Spread {
  std::array<float, 4> mean{};
  std::array<float, 4> axis{};  // Of length 1, or 0 for one color.
  Plane places{};
  float along = 0;      // The sum of the places' squares.
  float variation = 0;  // The sum of the squared distances from the mean.
};

Spread SpreadOf(const Planes& planes, int channels);

// Blocks with the same mean and the same spread can share endpoints.
using HeadFeatures = std::array<float, 8>;
HeadFeatures HeadFeaturesOf(const Spread& spread);

// The pattern of shares, whatever its contrast: less its mean, and of length 1 unless it is flat.
Plane TailFeaturesOf(const Plane& shares);
// The pattern that the texels ask for. A squared distance from it counts `spread.along` times.
Plane WantedTail(const Spread& spread, const WordFormat& format);

// The mean, and how the brightness of each texel differs from it.
using WholeFeatures = std::array<float, 4 + kTexels>;
WholeFeatures WholeFeaturesOf(const Planes& planes, int channels);

// By least squares.
BestEnds BestEndsFor(const Target& target, const Spread& spread, const Plane& shares);

}  // namespace lintex::blocks::rdo
