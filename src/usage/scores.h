// How evidence for a role is counted.
#pragma once

#include <array>

#include "lintex/types.h"

namespace lintex {

// Natural logarithms of odds, in hundredths, so that independent evidence adds up and every system gets the
// same sum. Only the differences matter. Glow maps are color, but are counted apart: they look unlike base
// colors, and they come beside one as data maps do.
struct Scores {
  int base_color = 0;
  int glow = 0;
  int normal = 0;
  int data = 0;

  Scores& operator+=(const Scores& other) {
    base_color += other.base_color;
    glow += other.glow;
    normal += other.normal;
    data += other.data;
    return *this;
  }
};

// The probabilities of color, normal and data, in the order of Role.
using RoleOdds = std::array<float, 3>;

RoleOdds OddsOf(const Scores& scores);

// The role to act on, which leans away from taking a normal map for color.
Role Likeliest(const RoleOdds& odds);

}  // namespace lintex
