// The fields of an ETC2 or EAC block, and where their bits go.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "blocks/texels.h"

namespace lintex::blocks::etc {

enum class Mode { kIndividual, kDifferential, kT, kH, kPlanar };

struct ColorBlock {
  Mode mode = Mode::kDifferential;
  // The codes of the two base colors. The planar mode has three: at the origin, to its right and below it.
  std::array<std::array<int, 3>, 3> colors{};
  std::array<int, 2> tables{};  // Of the two halves. For T and H, the first is the number of the distance.
  bool is_flipped = false;      // The halves lie one above the other.
  uint32_t indices = 0;         // As they are stored: the high bits of all texels, above their low bits.
  // Else kClearIndex is transparent. That needs one bit of alpha, and the differential or the T mode.
  bool is_opaque = true;
};

// One channel of a texel in the planar mode, from the expanded codes.
constexpr int PlanarValue(int origin, int right, int below, int texel) {
  const int sum = texel % kSide * (right - origin) + texel / kSide * (below - origin) + 4 * origin;
  return std::clamp((sum + 2) >> 2, 0, 255);
}

// Writes 8 bytes. In the differential mode, the second color is at most 4 below the first and 3 above. In the
// H mode, equal colors need a distance with an odd number.
void Pack(const ColorBlock& block, uint8_t* bits);

struct EacBlock {
  int base = 0;
  int multiplier = 0;
  int table = 0;
  uint64_t indices = 0;  // As they are stored: three bits for each texel, the first in the highest.
};

void Pack(const EacBlock& block, uint8_t* bits);

}  // namespace lintex::blocks::etc
