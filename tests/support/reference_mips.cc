#include "support/reference_mips.h"

#include <numbers>

#include "support/images.h"

namespace lintex::test {
namespace {

// By its series. libc++ has no std::cyl_bessel_i.
double BesselI0(double x) {
  double sum = 0;
  for (int k = 0; k < 30; ++k) sum += std::pow(std::pow(x / 2, k) / std::tgamma(k + 1), 2);
  return sum;
}

// `x` is in target texels.
double FilterAt(Filter filter, double x) {
  const auto sinc = [](double t) {
    return t == 0 ? 1 : std::sin(std::numbers::pi * t) / (std::numbers::pi * t);
  };
  constexpr double kB = 1.0 / 3;
  constexpr double kC = 1.0 / 3;
  if (filter == Filter::kTriangle) return std::max(0.0, 1 - x);
  if (filter == Filter::kMitchell) {
    if (x < 1)
      return ((12 - 9 * kB - 6 * kC) * x * x * x + (-18 + 12 * kB + 6 * kC) * x * x + (6 - 2 * kB)) / 6;
    return x >= 2 ? 0
                  : ((-kB - 6 * kC) * x * x * x + (6 * kB + 30 * kC) * x * x + (-12 * kB - 48 * kC) * x +
                     (8 * kB + 24 * kC)) /
                        6;
  }
  if (x >= 3) return 0;
  return sinc(x) * (filter == Filter::kLanczos ? sinc(x / 3) : BesselI0(4 * std::sqrt(1 - x * x / 9)));
}

// For each target texel, its source texels and their weights.
std::vector<std::vector<std::pair<int, double>>> Weights(int from, int to, Filter filter, Wrap wrap) {
  std::vector<std::vector<std::pair<int, double>>> all(to);
  const double scale = static_cast<double>(from) / to;
  for (int x = 0; x < to; ++x) {
    double total = 0;
    for (int i = static_cast<int>((x - 4) * scale); i < (x + 5) * scale; ++i) {
      const double overlap =
          std::max(0.0, std::min(i + 1.0, (x + 1) * scale) - std::max<double>(i, x * scale));
      const double weight = filter == Filter::kBox || from == to
                                ? overlap
                                : FilterAt(filter, std::abs((i + 0.5) / scale - (x + 0.5)));
      int at = wrap == Wrap::kClamp ? std::clamp(i, 0, from - 1) : i;
      while (at < 0 || at >= from)
        at = wrap == Wrap::kRepeat ? at + (at < 0 ? from : -from) : at < 0 ? -1 - at : 2 * from - 1 - at;
      if (weight != 0) all[x].emplace_back(at, weight);
      total += weight;
    }
    for (auto& tap : all[x]) tap.second /= total;
  }
  return all;
}

}  // namespace

ReferenceLevel::ReferenceLevel(const Image& image, Role role)
    : role_(role),
      width_(image.width()),
      height_(image.height()),
      texels_(static_cast<size_t>(width_) * height_) {
  const SampleType type = image.layout().type;
  const int largest = type == SampleType::kU8 ? 255 : 65535;
  std::vector<double> light(role == Role::kColor && !IsFloat(type) ? largest + 1 : 0);
  for (size_t code = 0; code < light.size(); ++code)
    light[code] = SrgbToLight(static_cast<double>(code) / largest);
  Sums* sums = texels_.data();
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x, ++sums) {
      const Rgba texel = image.At(x, y);
      (*sums)[3] = texel[3];
      for (int c = 0; c < 3; ++c) {
        (*sums)[c] = light.empty() ? texel[c] : light[std::lrint(double{texel[c]} * largest)];
        (*sums)[4 + c] = (*sums)[c] * texel[3];
      }
    }
  }
}

ReferenceLevel ReferenceLevel::Resized(int width, int height, Filter filter, Wrap wrap) const {
  ReferenceLevel next;
  next.role_ = role_;
  next.width_ = width;
  next.height_ = height;
  next.texels_.reserve(static_cast<size_t>(width) * height);
  const auto across = Weights(width_, width, filter, wrap);
  for (const auto& rows : Weights(height_, height, filter, wrap)) {
    for (const auto& columns : across) {
      Sums sum{};
      for (const auto& [y, down] : rows) {
        for (const auto& [x, weight] : columns) {
          for (size_t c = 0; c < sum.size(); ++c)
            sum[c] += down * weight * texels_[static_cast<size_t>(y) * width_ + x][c];
        }
      }
      next.texels_.push_back(sum);
    }
  }
  return next;
}

ReferenceLevel::Texel ReferenceLevel::At(int x, int y) const {
  const Sums& sums = texels_[static_cast<size_t>(y) * width_ + x];
  Texel texel = {sums[0], sums[1], sums[2], sums[3]};
  const double length =
      role_ == Role::kNormal ? std::hypot(2 * sums[0] - 1, 2 * sums[1] - 1, 2 * sums[2] - 1) : 1;
  for (int c = 0; c < 3; ++c) {
    if (role_ == Role::kNormal) texel[c] = (sums[c] - 0.5) / length + 0.5;
    if ((role_ == Role::kColor || role_ == Role::kUi) && sums[3] != 0) texel[c] = sums[4 + c] / sums[3];
  }
  for (double& value : texel) value = std::clamp(value, 0.0, 1.0);
  return texel;
}

}  // namespace lintex::test
