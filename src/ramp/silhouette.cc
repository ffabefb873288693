#include "ramp/silhouette.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace lintex::ramp {
namespace {

bool AlphaVaries(const Image& logo) {
  const float corner = logo.At(0, 0)[3];
  for (int y = 0; y < logo.height() && logo.layout().has_alpha(); ++y) {
    for (int x = 0; x < logo.width(); ++x) {
      if (logo.At(x, y)[3] != corner) return true;
    }
  }
  return false;
}

// Calls `take` with each of `from` texels that lies under texel `index` of `to`, and the length that they
// share.
template <typename Take>
void ForEachUnder(int64_t index, int64_t to, int64_t from, const Take& take) {
  for (int64_t i = index * from / to; i * to < (index + 1) * from; ++i)
    take(static_cast<int>(i),
         static_cast<double>(std::min((i + 1) * to, (index + 1) * from) - std::max(i * to, index * from)));
}

}  // namespace

Silhouette FitSilhouette(const Image& logo, int most_width, int most_height) {
  const double scale = std::min(static_cast<double>(most_width) / logo.width(),
                                static_cast<double>(most_height) / logo.height());
  const auto scaled = [&](int side) { return std::max(1, static_cast<int>(std::lround(side * scale))); };
  Silhouette shape = {scaled(logo.width()), scaled(logo.height())};
  const bool is_in_alpha = AlphaVaries(logo);
  const Rgba corner = logo.At(0, 0);
  const auto ink = [&](int x, int y) {
    const Rgba texel = logo.At(x, y);
    const auto distance = [&](size_t c) { return std::abs(texel[c] - corner[c]); };
    const float amount = is_in_alpha ? texel[3] : std::max({distance(0), distance(1), distance(2)});
    return amount > 0 ? std::min(amount, 1.0F) : 0;  // Also 0 for NaN.
  };
  for (int y = 0; y < shape.height; ++y) {
    for (int x = 0; x < shape.width; ++x) {
      double& sum = shape.coverage.emplace_back();
      ForEachUnder(y, shape.height, logo.height(), [&](int row, double height) {
        ForEachUnder(x, shape.width, logo.width(),
                     [&](int column, double width) { sum += height * width * ink(column, row); });
      });
    }
  }
  const double fullest = std::ranges::max(shape.coverage);
  if (fullest == 0) Fail("the logo has no shape: it is one color all over");
  for (double& coverage : shape.coverage) coverage /= fullest;
  return shape;
}

}  // namespace lintex::ramp
