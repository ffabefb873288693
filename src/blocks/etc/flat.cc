// Outside the planar mode, equal texels do best to share one paint: a base color plus a shade. Given the
// shade, and in the planar mode too, the channels do not bear on each other, so tables by value hold their
// best codes. The H mode has no paint that T lacks.
#include "blocks/etc/flat.h"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <vector>

#include "blocks/etc/tables.h"

namespace lintex::blocks::etc {
namespace {

struct FlatShade {
  Mode mode;
  int table;
  uint32_t index;
  bool suits_opaque;                  // Blocks without clear texels.
  bool suits_cutout;                  // Blocks with some.
  std::array<uint8_t, 256> codes{};   // By value, like the next.
  std::array<uint8_t, 256> misses{};  // How far the paint is from the value.
};

FlatShade WithBestCodes(FlatShade shade, int amount) {
  const int bits = shade.mode == Mode::kDifferential ? 5 : 4;
  const auto paint = [&](int code) { return std::clamp(ExpandToByte(code, bits) + amount, 0, 255); };
  int code = 0;
  for (int value = 0; value < 256; ++value) {
    // The paints never fall as the code rises.
    while (code + 1 < 1 << bits && std::abs(paint(code + 1) - value) <= std::abs(paint(code) - value)) ++code;
    shade.codes[value] = static_cast<uint8_t>(code);
    shade.misses[value] = static_cast<uint8_t>(std::abs(paint(code) - value));
  }
  return shade;
}

std::vector<FlatShade> AllFlatShades() {
  std::vector<FlatShade> shades;
  const auto add = [&](const FlatShade& shade, int amount) {
    shades.push_back(WithBestCodes(shade, amount));
  };
  for (int table = 0; table < 8; ++table) {
    for (uint32_t index = 0; index < 4; ++index) {
      const int amount = kModifiers[table][2 + index % 2] * (index < 2 ? 1 : -1);
      add({Mode::kDifferential, table, index, true, index % 2 == 1}, amount);
      add({Mode::kIndividual, table, index, true, false}, amount);
    }
    add({Mode::kT, table, 1, true, true}, kDistances[table]);
    add({Mode::kT, table, 3, true, true}, -kDistances[table]);
  }
  add({Mode::kT, 0, 0, true, true}, 0);
  add({Mode::kDifferential, 0, 0, false, true}, 0);  // Beside clear texels, the small shade is none.
  return shades;
}

// Of one channel. Between two codes, a slight slope is nearer to a value than either.
struct FlatPlane {
  int error = INT_MAX;
  std::array<int, 3> codes{};
};

std::array<FlatPlane, 256> BestFlatPlanes(int bits) {
  std::array<FlatPlane, 256> planes;
  for (int value = 0; value < 256; ++value) {
    for (int trial = 0; trial < 27; ++trial) {
      FlatPlane plane = {.error = 0};
      std::array<int, 3> corners{};
      for (int corner = 0, rest = trial; corner < 3; ++corner, rest /= 3) {
        plane.codes[corner] = std::clamp((value >> (8 - bits)) + rest % 3 - 1, 0, (1 << bits) - 1);
        corners[corner] = ExpandToByte(plane.codes[corner], bits);
      }
      for (int i = 0; i < kTexels; ++i) {
        const int miss = PlanarValue(corners[0], corners[1], corners[2], i) - value;
        plane.error += miss * miss;
      }
      if (plane.error < planes[value].error) planes[value] = plane;
    }
  }
  return planes;
}

using FlatColor = std::array<uint8_t, 3>;

// `clear` has the bits of the clear texels, in the order of the indices.
ColorBlock FitFlatColor(const FlatColor& color, uint32_t clear, bool has_individual_mode) {
  static const std::vector<FlatShade> shades = AllFlatShades();
  const FlatShade* best = &shades.front();
  int least = INT_MAX;
  for (const FlatShade& shade : shades) {
    if (!(clear == 0 ? shade.suits_opaque : shade.suits_cutout)) continue;
    if (shade.mode == Mode::kIndividual && !has_individual_mode) continue;
    int error = 0;
    for (const uint8_t value : color) error += kTexels * shade.misses[value] * shade.misses[value];
    if (error < least) best = &shade;
    least = std::min(least, error);
  }
  static_assert(kClearIndex == 2);
  const uint32_t visible = 0xFFFF ^ clear;
  ColorBlock block = {.mode = best->mode,
                      .tables = {best->table, best->table},
                      .indices = (best->index / 2 * visible | clear) << 16 | best->index % 2 * visible,
                      .is_opaque = clear == 0};
  for (int c = 0; c < 3; ++c) block.colors[0][c] = block.colors[1][c] = best->codes[color[c]];
  if (least == 0 || clear != 0) return block;

  static const std::array<FlatPlane, 256> of_six_bits = BestFlatPlanes(6), of_seven_bits = BestFlatPlanes(7);
  ColorBlock planar = {.mode = Mode::kPlanar};
  int planar_error = 0;
  for (int c = 0; c < 3; ++c) {
    const FlatPlane& plane = (c == 1 ? of_seven_bits : of_six_bits)[color[c]];
    planar_error += plane.error;
    for (int corner = 0; corner < 3; ++corner) planar.colors[corner][c] = plane.codes[corner];
  }
  return planar_error < least ? planar : block;
}

}  // namespace

std::optional<ColorBlock> FitFlat(const ByteBlock& texels, Alpha alpha) {
  std::optional<FlatColor> color;
  uint32_t clear = 0;
  for (int i = 0; i < kTexels; ++i) {
    if (alpha == Alpha::kOneBit && texels[i][3] < kLeastOpaqueAlpha) {
      clear |= 1U << ByColumn(i);
      continue;
    }
    const FlatColor own = {texels[i][0], texels[i][1], texels[i][2]};
    if (color.value_or(own) != own) return std::nullopt;
    color = own;
  }
  return FitFlatColor(color.value_or(FlatColor{}), clear, alpha != Alpha::kOneBit);
}

}  // namespace lintex::blocks::etc
