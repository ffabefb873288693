// Angles as parts of a full turn. The C library's functions differ between systems in the last bit, and these
// do not.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lintex {

inline constexpr double kRadiansOfTurn = 2 * std::numbers::pi;

// atan2(y, x), by Abramowitz and Stegun's 4.4.49, which is within 2e-8 radians.
inline double TurnsOf(double y, double x) {
  const double larger = std::max(std::abs(x), std::abs(y));
  const double ratio = larger == 0 ? 0 : std::min(std::abs(x), std::abs(y)) / larger;
  double sum = 0;
  for (const double term : {0.0028662257, -0.0161657367, 0.0429096138, -0.0752896400, 0.1065626393,
                            -0.1420889944, 0.1999355085, -0.3333314528, 1.0})
    sum = sum * ratio * ratio + term;
  double turns = sum * ratio / kRadiansOfTurn;
  if (std::abs(y) > std::abs(x)) turns = 0.25 - turns;
  if (x < 0) turns = 0.5 - turns;
  return y < 0 ? -turns : turns;
}

// By Taylor's series, within 1e-15.
inline double SineOfTurns(double turns) {
  const double half_turns = std::round(2 * turns);
  const double x = (turns - half_turns / 2) * kRadiansOfTurn;
  double sum = 1;
  for (int n = 20; n > 0; n -= 2) sum = 1 - sum * x * x / (n * (n + 1));
  return std::fmod(half_turns, 2) == 0 ? x * sum : -x * sum;
}

inline double CosineOfTurns(double turns) { return SineOfTurns(turns + 0.25); }

}  // namespace lintex
