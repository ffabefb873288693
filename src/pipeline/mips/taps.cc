#include "pipeline/mips/taps.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/rows.h"

namespace lintex {
namespace {

// In target texels.
double Radius(Filter filter) {
  return filter == Filter::kBox ? 0.5 : filter == Filter::kTriangle ? 1 : filter == Filter::kMitchell ? 2 : 3;
}

double Sinc(double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); }

double BesselI0(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; k < 20; ++k) {
    term *= x * x / (4 * k * k);
    sum += term;
  }
  return sum;
}

// The weight, not yet normalized, of a source texel `width` wide whose center is `x` away.
double WeightAt(Filter filter, double x, double width) {
  constexpr double kKaiserAlpha = 4;  // As in NVIDIA Texture Tools: more blurs, and less rings.
  switch (filter) {
    case Filter::kBox:
      return std::min(x + width / 2, 0.5) - std::max(x - width / 2, -0.5);
    case Filter::kTriangle:
      return 1 - x;
    case Filter::kMitchell:  // Mitchell and Netravali (1988), with the B = C = 1/3 that they recommend.
      return x < 1 ? (21 * x - 36) * x * x + 16 : ((-7 * x + 36) * x - 60) * x + 32;
    case Filter::kKaiser:
      return Sinc(x) * BesselI0(kKaiserAlpha * std::sqrt(1 - x * x / 9));
    case Filter::kLanczos:
      break;
  }
  return Sinc(x) * Sinc(x / 3);
}

struct Footprint {
  int first = 0;
  std::vector<double> weights;
};

Footprint FootprintOf(Filter filter, int from, int to, int x) {
  if (from == to) return {x, {1}};
  const double scale = static_cast<double>(from) / to;
  const double center = (x + 0.5) * scale - 0.5;
  // To enlarge, a filter interpolates between source texels. A box would leave steps, so the triangle stands
  // in.
  if (to > from && filter == Filter::kBox) filter = Filter::kTriangle;
  const double unit = std::max(scale, 1.0);
  // The box takes every texel that it touches; the others take those whose centers they cover.
  const double reach = Radius(filter) * unit + (filter == Filter::kBox ? 0.5 : 0) - 1e-9;
  Footprint footprint = {static_cast<int>(std::ceil(center - reach))};
  for (int i = footprint.first; i <= center + reach; ++i) {
    footprint.weights.push_back(WeightAt(filter, std::abs(i - center) / unit, 1 / unit));
  }
  const double sum = std::accumulate(footprint.weights.begin(), footprint.weights.end(), 0.0);
  for (double& weight : footprint.weights) weight /= sum;
  return footprint;
}

}  // namespace

int WrapIndex(int index, int size, Wrap wrap) {
  if (index >= 0 && index < size) return index;
  if (wrap == Wrap::kClamp) return index < 0 ? 0 : size - 1;
  const int period = wrap == Wrap::kRepeat ? size : 2 * size;
  index = (index % period + period) % period;
  return index < size ? index : period - 1 - index;
}

Taps::Taps(Filter filter, int from, int to, int padding)
    : targets_(to + padding), halves_(from / 2 == to && padding == 0) {
  const bool uniform = halves_ && from == 2 * to;
  std::vector<Footprint> footprints(uniform ? 1 : targets_);
  const auto size = static_cast<int>(footprints.size());
  int lead = INT_MAX;
  for (int x = 0; x < size; ++x) {
    footprints[x] = FootprintOf(filter, from, to, std::min(x, to - 1));
    first_.push_back(footprints[x].first);
    lead = std::min(lead, footprints[x].first - 2 * x);
  }
  // An odd size drifts by a texel along the axis; zero weights let it keep a stride of two all the same.
  if (halves_) first_ = {lead};
  for (int x = 0; x < size; ++x) {
    count_ =
        std::max(count_, footprints[x].first + static_cast<int>(footprints[x].weights.size()) - First(x));
  }
  if (halves_) count_ = RoundUp(count_, 2);
  if (!halves_) first_.resize(RoundUp(first_.size(), kernels::kPlanePadding), first_.back());
  pitch_ = uniform ? 0 : RoundUp(footprints.size(), kernels::kPlanePadding);
  const size_t stride = std::max<size_t>(pitch_, 1);
  weights_.resize(stride * count_);
  for (int x = 0; x < size; ++x) {
    size_t tap = footprints[x].first - First(x);
    for (const double weight : footprints[x].weights)
      weights_[tap++ * stride + x] = static_cast<float>(weight);
  }
}

void Taps::Apply(const kernels::RowKernels& kernels, const float* in, float* out) const {
  const auto taps = static_cast<size_t>(count_);
  const auto targets = static_cast<size_t>(targets_);
  if (halves_) return kernels.halve(in + First(0), weights_.data(), pitch_, taps, out, targets);
  kernels.resample(in, first_.data(), weights_.data(), pitch_, taps, out, targets);
}

}  // namespace lintex
