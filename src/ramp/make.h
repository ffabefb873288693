// Building a ramp from a user's settings.
#pragma once

#include "ramp/write.h"

namespace lintex::ramp {

// One file for each frame, unless the format holds them all. Throws UsageError if the settings contradict
// each other.
std::vector<Bytes> MakeRamp(const RampSettings& recipe, const WriteOptions& options, Findings& findings);

// The gamma of a display on which the 8-bit `gray` gives half of white's light.
double GammaOfMatchedGray(double gray);

// These throw UsageError.
Rgb ParseRgb(std::string_view text, double low, double high);  // "V" or "R,G,B".
Luminance ParseLuminance(std::string_view text);               // "BLACK,PEAK".
Transfers ParseResponse(std::string_view text);                // srgb, linear, bt1886 or gamma:G.

// The values of a setting in the first frame and in the last.
struct RgbRange {
  Rgb first;
  Rgb last;
  bool is_sweep = false;  // Both were given.
};
RgbRange ParseRgbRange(std::string_view text, double low, double high);  // "RGB" or "RGB..RGB".

struct Tint {
  Rgb color;
  RgbRange amount;
};
Tint ParseTint(std::string_view text);  // "RRGGBB:AMOUNT".

}  // namespace lintex::ramp
