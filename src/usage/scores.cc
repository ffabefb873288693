#include "usage/scores.h"

#include <algorithm>

namespace lintex {
namespace {

// exp(-hundredths / 100), by repeated squaring, since std::exp differs between systems in its last bit.
double Decay(int hundredths) {
  double result = 1;
  for (double factor = 0.9900498337491681; hundredths > 0; hundredths /= 2, factor *= factor) {
    if (hundredths % 2 == 1) result *= factor;
  }
  return result;
}

}  // namespace

RoleOdds OddsOf(const Scores& scores) {
  const int best = std::max({scores.base_color, scores.glow, scores.normal, scores.data});
  const double color = Decay(best - scores.base_color) + Decay(best - scores.glow);
  const double normal = Decay(best - scores.normal);
  const double data = Decay(best - scores.data);
  const auto share = [&](double part) { return static_cast<float>(part / (color + normal + data)); };
  return {share(color), share(normal), share(data)};
}

Role Likeliest(const RoleOdds& odds) {
  // A normal map that takes a curve is ruined in silence, so color must be this many times as likely.
  constexpr float kColorOverNormal = 4;
  const auto& [color, normal, data] = odds;
  if (color >= data && color >= kColorOverNormal * normal) return Role::kColor;
  return normal > data ? Role::kNormal : Role::kData;
}

}  // namespace lintex
