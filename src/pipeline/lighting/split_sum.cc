#include "pipeline/lighting/split_sum.h"

#include <vector>

#include "base/parallel.h"
#include "base/turns.h"

namespace lintex {
namespace {

constexpr int kCapRings = 48;
constexpr int kCapSpokes = 24;  // Over half a turn, since the other half mirrors it.

// Sums over an even grid of the normals that the viewer sees, which Dupuy and Benyoub's "Sampling Visible GGX
// Normals with Spherical Caps" (2023) lays out. Only the shadowing of the light is left to weigh them by.
std::array<float, 3> SplitSumAt(double view_z, double alpha, std::span<const std::array<double, 2>> spokes) {
  const double view_x = std::sqrt(1 - view_z * view_z);
  const auto smith = [alpha](double z) { return std::sqrt(alpha * alpha + (1 - alpha * alpha) * z * z); };
  const double of_view = smith(view_z);
  const double stretched_x = alpha * view_x / of_view, stretched_z = view_z / of_view;
  double scale = 0, bias = 0;
  for (int ring = 0; ring < kCapRings; ++ring) {
    // The rings crowd toward the cap's rim, where the lobe's long tail lies.
    const double root = (ring + 0.5) / kCapRings;
    const double z = root * root * (1 + stretched_z), height = z - stretched_z;
    const double radius = std::sqrt(1 - height * height);
    for (const auto& [cosine, sine] : spokes) {
      const double x = alpha * (radius * cosine + stretched_x), y = alpha * radius * sine;
      const double length = std::sqrt(x * x + y * y + z * z);
      const double facing = (view_x * x + view_z * z) / length, light_z = 2 * facing * z / length - view_z;
      if (light_z <= 0) continue;
      const double lit =
          2 * root * light_z * (view_z + of_view) / (light_z * of_view + view_z * smith(light_z));
      const double away = 1 - facing, fresnel = away * away * away * away * away;
      scale += lit * (1 - fresnel);
      bias += lit * fresnel;
    }
  }
  constexpr double kSamples = kCapRings * kCapSpokes;
  return {static_cast<float>(scale / kSamples), static_cast<float>(bias / kSamples), 0};
}

}  // namespace

Image SplitSumTable(int width, int height) {
  std::vector<std::array<double, 2>> spokes;
  for (int i = 0; i < kCapSpokes; ++i) {
    const double turns = (i + 0.5) / (2 * kCapSpokes);
    spokes.push_back({CosineOfTurns(turns), SineOfTurns(turns)});
  }
  Image table(width, height, {SampleType::kF32, 3});
  ParallelFor(static_cast<size_t>(height), [&](size_t row) {
    const double roughness = (static_cast<double>(row) + 0.5) / height;
    for (int x = 0; x < width; ++x) {
      const std::array<float, 3> texel = SplitSumAt((x + 0.5) / width, roughness * roughness, spokes);
      StoreAs(table.Row(static_cast<int>(row)) + sizeof(texel) * x, texel);
    }
  });
  return table;
}

}  // namespace lintex
