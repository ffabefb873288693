// Building a ramp from a user's settings.
#pragma once

#include "color/adjust.h"
#include "ramp/write.h"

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
};

// One file for each frame, or a single C header. Throws UsageError if the settings contradict each other.
std::vector<Bytes> MakeRamp(const RampSettings& recipe, const WriteOptions& options, Findings& findings);

// The gamma of a display on which the 8-bit `gray` gives half of white's light.
double GammaOfMatchedGray(double gray);

// These throw UsageError.
Rgb ParseRgb(std::string_view text, double low, double high);  // "V" or "R,G,B".
Transfers ParseResponse(std::string_view text);                // srgb, linear, bt1886 or gamma:G.
void ParseTint(std::string_view text, Effect& effect);         // "RRGGBB:AMOUNT".

}  // namespace lintex::ramp
