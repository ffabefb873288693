#include "color/primaries.h"

#include <cmath>

#include "base/error.h"

namespace lintex {
namespace {

Vector3 WhiteXyz(Xy white) {
  if (!(white.y > 1e-6)) Fail("the white point ({}, {}) is not a color", white.x, white.y);
  return {white.x / white.y, 1, (1 - white.x - white.y) / white.y};
}

Matrix3 Diagonal(const Vector3& v) { return {{{v[0], 0, 0}, {0, v[1], 0}, {0, 0, v[2]}}}; }

bool Near(Xy a, Xy b) { return std::abs(a.x - b.x) < 1e-3 && std::abs(a.y - b.y) < 1e-3; }

}  // namespace

Vector3 Multiply(const Matrix3& matrix, const Vector3& vector) {
  Vector3 out{};
  for (size_t i = 0; i < 3; ++i) {
    for (size_t k = 0; k < 3; ++k) out[i] += matrix[i][k] * vector[k];
  }
  return out;
}

Matrix3 Multiply(const Matrix3& left, const Matrix3& right) {
  Matrix3 out{};
  for (size_t j = 0; j < 3; ++j) {
    const Vector3 column = Multiply(left, Vector3{right[0][j], right[1][j], right[2][j]});
    for (size_t i = 0; i < 3; ++i) out[i][j] = column[i];
  }
  return out;
}

Matrix3 Invert(const Matrix3& matrix) {
  const auto cofactor = [&](size_t i, size_t j) {
    const auto at = [&](size_t down, size_t right) { return matrix[(i + down) % 3][(j + right) % 3]; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  };
  double determinant = 0;
  for (size_t j = 0; j < 3; ++j) determinant += matrix[0][j] * cofactor(0, j);
  if (!std::isfinite(determinant) || std::abs(determinant) < 1e-9) Fail("the primaries span no color space");
  Matrix3 out{};
  for (size_t i = 0; i < 3; ++i) {
    for (size_t j = 0; j < 3; ++j) out[i][j] = cofactor(j, i) / determinant;
  }
  return out;
}

Chromaticities ChromaticitiesOf(Primaries primaries) {
  switch (primaries) {
    case Primaries::kBt709:
      break;
    case Primaries::kP3:
      return {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, kD65};
    case Primaries::kBt2020:
      return {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, kD65};
    case Primaries::kAcesCg:
      return {{0.713, 0.293}, {0.165, 0.830}, {0.128, 0.044}, kAcesWhite};
  }
  return {{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}, kD65};
}

std::optional<Primaries> MatchPrimaries(const Chromaticities& chromaticities) {
  for (const Primaries known : {Primaries::kBt709, Primaries::kP3, Primaries::kBt2020, Primaries::kAcesCg}) {
    const Chromaticities other = ChromaticitiesOf(known);
    if (Near(chromaticities.red, other.red) && Near(chromaticities.green, other.green) &&
        Near(chromaticities.blue, other.blue) && Near(chromaticities.white, other.white)) {
      return known;
    }
  }
  return std::nullopt;
}

bool SpansAColorSpace(const Chromaticities& chromaticities) {
  try {
    Invert(RgbToXyz(chromaticities));
    return true;
  } catch (const Error&) {
    return false;
  }
}

Matrix3 RgbToXyz(const Chromaticities& chromaticities) {
  const auto& [r, g, b, white] = chromaticities;
  const Matrix3 unscaled = {
      {{r.x, g.x, b.x}, {r.y, g.y, b.y}, {1 - r.x - r.y, 1 - g.x - g.y, 1 - b.x - b.y}}};
  return Multiply(unscaled, Diagonal(Multiply(Invert(unscaled), WhiteXyz(white))));
}

Matrix3 AdaptWhite(Xy from, Xy to) {
  constexpr Matrix3 kToCones = {
      {{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}};
  const Matrix3 gain = Multiply(Diagonal(Multiply(kToCones, WhiteXyz(to))),
                                Invert(Diagonal(Multiply(kToCones, WhiteXyz(from)))));
  return Multiply(Invert(kToCones), Multiply(gain, kToCones));
}

Matrix3 RgbToRgb(const Chromaticities& from, const Chromaticities& to) {
  const Xy seen_under = from == kCieXyz ? kD65 : from.white;
  return Multiply(Invert(RgbToXyz(to)), Multiply(AdaptWhite(seen_under, to.white), RgbToXyz(from)));
}

}  // namespace lintex
