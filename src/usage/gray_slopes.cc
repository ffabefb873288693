#include "usage/gray_slopes.h"

#include <cmath>

namespace lintex {
namespace {

// Of two series whose means are 0.
class SlopeLikeness {
 public:
  void Add(double a, double b) {
    aa_ += a * a;
    bb_ += b * b;
    ab_ += a * b;
  }
  // The correlation without its sign, since engines disagree on which way Y points. 0 if either is constant.
  double Strength() const { return aa_ * bb_ > 0 ? std::abs(ab_) / std::sqrt(aa_ * bb_) : 0; }
  bool VaryAlike() const {
    constexpr double kMostRatio = 16;  // Of the variances.
    return aa_ < kMostRatio * bb_ && bb_ < kMostRatio * aa_;
  }

 private:
  double aa_ = 0;
  double bb_ = 0;
  double ab_ = 0;
};

}  // namespace

GraySlopes FindGraySlopes(const TexelSample& sample) {
  const Texels& texels = sample.texels;
  if (!sample.layout.has_alpha() || texels.empty()) return GraySlopes::kNone;
  const auto is_slope = [tolerance = 2 * sample.Tolerance()](const Rgba& t) {
    const float gray = 2 * t[1] - 1;
    const float alpha = 2 * t[3] - 1;
    return HighestOfRgb(t) - LowestOfRgb(t) <= tolerance && gray * gray + alpha * alpha < 0.95F;
  };
  if (ShareOf(texels, is_slope) < 0.9F) return GraySlopes::kNone;
  double gray = 0;
  double alpha = 0;
  for (const Rgba& t : texels) {
    gray += t[1] / static_cast<double>(texels.size());
    alpha += t[3] / static_cast<double>(texels.size());
  }
  const double tilt = std::max(std::abs(gray - 0.5), std::abs(alpha - 0.5));
  if (tilt > 0.08) return GraySlopes::kNone;
  SlopeLikeness both;
  for (const Rgba& t : texels) both.Add(t[1] - gray, t[3] - alpha);
  const bool is_flat = ShareOf(texels, [&](const Rgba& t) { return t == texels[0]; }) == 1;
  return tilt < 0.025 && !is_flat && both.VaryAlike() && both.Strength() < 0.5 ? GraySlopes::kPlain
                                                                               : GraySlopes::kPossible;
}

// The slopes of a surface have no curl: X changes downward as Y does across.
bool HasXInGray(const TexelSample& sample) {
  SlopeLikeness x_in_gray;
  SlopeLikeness x_in_alpha;
  for (size_t i = 0; i < sample.texels.size(); ++i) {
    const auto across = [&](size_t c) { return sample.right[i][c] - sample.texels[i][c]; };
    const auto down = [&](size_t c) { return sample.below[i][c] - sample.texels[i][c]; };
    x_in_gray.Add(down(1), across(3));
    x_in_alpha.Add(down(3), across(1));
  }
  return x_in_gray.Strength() > 0.4 && x_in_gray.Strength() > 2 * x_in_alpha.Strength();
}

}  // namespace lintex
