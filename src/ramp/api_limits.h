// The values that display APIs refuse.
#pragma once

#include <optional>
#include <string>

#include "ramp/ramp.h"

namespace lintex::ramp {

// Microsoft's bound on how far a 16-bit GDI entry may be from the identity, 257 times its index.
inline constexpr int kGdiMaxDeviation = 32768;

// The Find functions describe the first entry that breaks a rule. All ignore the scale and offset.

// For a ramp of 256 entries.
std::optional<std::string> FindGdiDeviation(const Ramp& ramp, int max_deviation = kGdiMaxDeviation);
std::optional<std::string> FindWineRefusal(const Ramp& ramp);
void ClampToGdiDeviation(Ramp& ramp);

// Tolerates the rounding of a 32-bit float.
std::optional<std::string> FindOutside(const Ramp& ramp, double low, double high);
void Clamp(Ramp& ramp, double low, double high);

}  // namespace lintex::ramp
