#pragma once

#include <algorithm>
#include <cmath>

namespace lintex {

// The Z that makes a tangent-space normal unit length, or 0 where none does. All three are in -1..1.
// kernels/rows.h has the same for whole rows.
template <typename Real>
Real RebuildZ(Real x, Real y) {
  return std::sqrt(std::max(1 - x * x - y * y, Real{0}));
}

}  // namespace lintex
