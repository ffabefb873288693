// The one description of a curve, from which tables and shaders are both made.
#pragma once

#include "color/adjust.h"
#include "color/transfer.h"
#include "ramp/read.h"

namespace lintex::ramp {

// Applied in this order.
struct Effect {
  bool invert = false;
  Rgb gain = {1, 1, 1};
  Rgb lift = {0, 0, 0};  // Raises black and keeps white.
  Rgb tint = {0, 0, 0};  // The color that values move toward.
  Rgb tint_amount = {0, 0, 0};

  friend bool operator==(const Effect&, const Effect&) = default;
};

using Transfers = std::array<Transfer, 3>;

// What --frames can move between two values.
struct SweepEnd {
  std::array<Adjustment, 3> adjustments;
  Effect effect;  // Its `invert` and `tint` are not used.
};

// Applied in this order.
struct RampSettings {
  std::array<Adjustment, 3> adjustments;
  Effect effect;
  Transfers display = {kSrgb, kSrgb, kSrgb};  // How the display responds,
  Transfers target = {kSrgb, kSrgb, kSrgb};   // and how it should.
  std::optional<RampFile> base;               // The user's calibration.
  // More than one make a fade, in even steps, from the effect and the scale and offset to none of them. Where
  // there are none, it is the adjustments that fade.
  size_t frames = 1;
  // With this nothing fades. Each number goes in even steps from its value above to its value here.
  std::optional<SweepEnd> sweep_end;

  bool IsFade() const { return frames > 1 && !sweep_end; }
  bool HasEffect(const ScaleOffset& after) const { return effect != Effect{} || after != ScaleOffset{}; }
};

}  // namespace lintex::ramp
