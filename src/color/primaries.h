// RGB primaries and the matrices between them.
#pragma once

#include <array>
#include <optional>

#include "lintex/types.h"

namespace lintex {

struct Xy {
  double x = 0;
  double y = 0;

  friend bool operator==(const Xy&, const Xy&) = default;
};

struct Chromaticities {
  Xy red, green, blue, white;

  friend bool operator==(const Chromaticities&, const Chromaticities&) = default;
};

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;  // By rows.

Vector3 Multiply(const Matrix3& matrix, const Vector3& vector);
Matrix3 Multiply(const Matrix3& left, const Matrix3& right);
Matrix3 Invert(const Matrix3& matrix);  // Throws if there is no inverse.

Chromaticities ChromaticitiesOf(Primaries primaries);

// The named set that these are, to the precision that files store them with.
std::optional<Primaries> MatchPrimaries(const Chromaticities& chromaticities);

// These throw if the chromaticities span no color space.
Matrix3 RgbToXyz(const Chromaticities& chromaticities);
Matrix3 AdaptWhite(Xy from, Xy to);  // XYZ to XYZ, by Bradford's method.
// Linear RGB to linear RGB; white stays white.
Matrix3 RgbToRgb(const Chromaticities& from, const Chromaticities& to);

}  // namespace lintex
