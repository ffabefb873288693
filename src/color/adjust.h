// Brightness, contrast and gamma, as textures and display ramps both apply them.
#pragma once

#include <algorithm>
#include <cmath>

namespace lintex {

struct Adjustment {
  double brightness = 0;
  double contrast = 1;
  double gamma = 1;

  friend bool operator==(const Adjustment&, const Adjustment&) = default;
};

// Adds the brightness, scales about 0.5, clamps to low..high and raises to 1/gamma (mirrored below zero).
// The default adjustment changes nothing, and so clamps nothing either.
inline double Adjust(const Adjustment& adjustment, double value, double low = 0, double high = 1) {
  if (adjustment == Adjustment{}) return value;
  value = std::clamp((value + adjustment.brightness - 0.5) * adjustment.contrast + 0.5, low, high);
  return std::copysign(std::pow(std::abs(value), 1 / adjustment.gamma), value);
}

}  // namespace lintex
