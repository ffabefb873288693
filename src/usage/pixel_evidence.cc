#include "usage/pixel_evidence.h"

#include <algorithm>
#include <cmath>

#include "usage/pixel_rules.h"

namespace lintex {

bool PixelEvidence::CouldBeVectors() const {
  if (stats.gray_slopes != GraySlopes::kNone) return true;
  const auto& [red, green, blue, alpha] = stats.channels;
  const bool bluish = blue.mean > 0.7F && blue.mean > std::max(red.mean, green.mean) + 0.1F &&
                      std::min(red.mean, green.mean) > 0.15F && std::abs(red.mean - green.mean) < 0.15F;
  const bool sloped =
      std::abs(red.mean - 0.5F) < 0.04F && std::abs(green.mean - 0.5F) < 0.04F && stats.correlation[0] < 0.8F;
  return !IsGray() && (bluish || sloped || stats.unit >= 0.9F || Apparent() == Role::kNormal);
}

Role PixelEvidence::Apparent() const {
  return Likeliest(OddsOf(ScorePixels(MeasureFeatures(sample, stats))));
}

}  // namespace lintex
