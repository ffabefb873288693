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

inline constexpr Xy kD65{0.3127, 0.3290};
inline constexpr Xy kAcesWhite{0.32168, 0.33767};

// Sets that files name, besides those of Primaries.
inline constexpr Chromaticities kAdobeRgb{{0.640, 0.330}, {0.210, 0.710}, {0.150, 0.060}, kD65};
inline constexpr Chromaticities kAcesAp0{{0.7347, 0.2653}, {0, 1}, {0.0001, -0.0770}, kAcesWhite};
inline constexpr Chromaticities kBt601Ebu{
    {0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}, kD65};  // 625 lines.
inline constexpr Chromaticities kBt601Smpte{
    {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, kD65};  // 525 lines.
inline constexpr Chromaticities kNtsc1953{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}, {0.310, 0.316}};
// The channels are X, Y and Z themselves. RgbToRgb takes them to be seen under D65.
inline constexpr Chromaticities kCieXyz{{1, 0}, {0, 1}, {0, 0}, {1.0 / 3, 1.0 / 3}};

using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;  // By rows.

Vector3 Multiply(const Matrix3& matrix, const Vector3& vector);
Matrix3 Multiply(const Matrix3& left, const Matrix3& right);
Matrix3 Invert(const Matrix3& matrix);  // Throws if there is no inverse.

Chromaticities ChromaticitiesOf(Primaries primaries);

// The named set that these are, to the precision that files store them with.
std::optional<Primaries> MatchPrimaries(const Chromaticities& chromaticities);

bool SpansAColorSpace(const Chromaticities& chromaticities);

// These throw if the chromaticities span no color space.
Matrix3 RgbToXyz(const Chromaticities& chromaticities);
Matrix3 AdaptWhite(Xy from, Xy to);  // XYZ to XYZ, by Bradford's method.
// Linear RGB to linear RGB; white stays white.
Matrix3 RgbToRgb(const Chromaticities& from, const Chromaticities& to);

}  // namespace lintex
