// After Ramamoorthi and Hanrahan, "An Efficient Representation for Irradiance Environment Maps" (2001).
#include "pipeline/lighting/harmonics.h"

#include <numbers>

#include "base/words.h"
#include "pipeline/lighting/rays.h"

namespace lintex {
namespace {

constexpr std::string_view kHarmonicsStart = "{\n  \"generator\": \"lintex envmap\",\n";

struct Harmonic {
  std::string_view polynomial;
  int band;
  double norm;  // Pi times the square of the factor that makes the polynomial orthonormal.
};
constexpr std::array<Harmonic, 9> kHarmonics = {{{"1", 0, 1.0 / 4},
                                                 {"y", 1, 3.0 / 4},
                                                 {"z", 1, 3.0 / 4},
                                                 {"x", 1, 3.0 / 4},
                                                 {"x*y", 2, 15.0 / 4},
                                                 {"y*z", 2, 15.0 / 4},
                                                 {"(3*z*z-1)", 2, 5.0 / 16},
                                                 {"x*z", 2, 15.0 / 4},
                                                 {"(x*x-y*y)", 2, 15.0 / 16}}};
using NineValues = std::array<double, kHarmonics.size()>;
using Moments = std::array<NineValues, 3>;  // For each channel, the sky's integral under each polynomial.

NineValues PolynomialsAt(const Direction& direction) {
  const double x = direction[0], y = direction[1], z = direction[2];
  return {1, y, z, x, x * y, y * z, 2 * z * z - x * x - y * y, x * z, x * x - y * y};
}

// From a moment to its term of irradiance over pi.
double IrradianceFactor(const Harmonic& harmonic) {
  constexpr std::array kOfCosine = {1.0, 2.0 / 3, 1.0 / 4};
  return kOfCosine[harmonic.band] * harmonic.norm / std::numbers::pi;
}

// A Gaussian blur that scales band 1 by `window` scales band 2 by its cube.
std::array<double, 3> WindowOfBands(double window) { return {1, window, window * window * window}; }

// Nine harmonics ring below zero opposite a strong sun. This is the least blur that prevents it, or 1.
double WindowAgainstRinging(const Moments& moments) {
  constexpr int kSide = 32;
  constexpr double kMargin = 0.004;  // Of the mean, for the directions between those that are tried.
  constexpr double kStep = 1.0 / 512;
  double window = 1;
  for (int i = 0; i < 6 * kSide * kSide; ++i) {
    const NineValues polynomials = PolynomialsAt(RayOfTexel(i % kSide, i / kSide, kSide).direction);
    for (const NineValues& channel : moments) {
      std::array<double, 3> bands{};
      for (size_t h = 0; h < kHarmonics.size(); ++h)
        bands[kHarmonics[h].band] += IrradianceFactor(kHarmonics[h]) * channel[h] * polynomials[h];
      const auto value = [&] { return bands[0] + window * bands[1] + WindowOfBands(window)[2] * bands[2]; };
      while (window > 0 && value() < kMargin * bands[0]) window -= kStep;
    }
  }
  return window;
}

}  // namespace

std::string DescribeHarmonics(const LightTree& tree,
                              const std::function<Direction(const Direction&)>& to_world, HarmonicsForm form,
                              Primaries primaries) {
  Moments moments{};
  for (const LightCell& leaf : tree.leaves()) {
    for (size_t c = 0; c < moments.size(); ++c) {
      const NineValues polynomials = PolynomialsAt(to_world(leaf.lights[c].direction));
      for (size_t h = 0; h < kHarmonics.size(); ++h) moments[c][h] += leaf.lights[c].energy * polynomials[h];
    }
  }
  const double window = WindowAgainstRinging(moments);
  const bool is_radiance = form == HarmonicsForm::kRadiance;
  std::string basis, coefficients;
  for (const int h : form == HarmonicsForm::kPolynomialXyz ? std::array{0, 3, 1, 2, 7, 5, 4, 6, 8}
                                                           : std::array{0, 1, 2, 3, 4, 5, 6, 7, 8}) {
    const Harmonic& harmonic = kHarmonics[h];
    const double unit = std::sqrt(harmonic.norm / std::numbers::pi);
    const double factor =
        (is_radiance ? unit : IrradianceFactor(harmonic)) * WindowOfBands(window)[harmonic.band];
    basis += fmt::format("{}\"{}{}\"", h == 0 ? "" : ", ", is_radiance ? fmt::format("{:.6f}*", unit) : "",
                         harmonic.polynomial);
    coefficients += fmt::format("{}\n    [{:.7g}, {:.7g}, {:.7g}]", h == 0 ? "" : ",", factor * moments[0][h],
                                factor * moments[1][h], factor * moments[2][h]);
  }
  return fmt::format(
      "{}  \"holds\": \"{}\",\n  \"primaries\": \"{}\",\n  \"window\": {},\n  \"basis\": [{}],\n"
      "  \"coefficients\": [{}\n  ]\n}}\n",
      kHarmonicsStart, is_radiance ? "radiance" : "irradiance/pi", Name(primaries), window, basis,
      coefficients);
}

bool IsHarmonicsFile(ByteView start) { return HasText(start, 0, kHarmonicsStart); }

}  // namespace lintex
