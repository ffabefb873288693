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
  constexpr double kKaiserAlpha = 4;
  switch (filter) {
    case Filter::kBox:
      return std::min(x + width / 2, 0.5) - std::max(x - width / 2, -0.5);
    case Filter::kTriangle:
      return 1 - x;
    case Filter::kMitchell:  // B = C = 1/3.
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
  // The box takes every texel that it touches; the others take those whose centers they cover.
  const double reach = Radius(filter) * scale + (filter == Filter::kBox ? 0.5 : 0) - 1e-9;
  Footprint footprint = {static_cast<int>(std::ceil(center - reach))};
  for (int i = footprint.first; i <= center + reach; ++i) {
    footprint.weights.push_back(WeightAt(filter, std::abs(i - center) / scale, 1 / scale));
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

Taps::Taps(Filter filter, int from, int to) : halves_(from / 2 == to) {
  const bool uniform = from == 2 * to;
  std::vector<Footprint> footprints(uniform ? 1 : to);
  const auto size = static_cast<int>(footprints.size());
  int lead = INT_MAX;
  for (int x = 0; x < size; ++x) {
    footprints[x] = FootprintOf(filter, from, to, x);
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
  pitch_ = uniform ? 0 : RoundUp(footprints.size(), kernels::kPlanePadding);
  const size_t stride = std::max<size_t>(pitch_, 1);
  weights_.resize(stride * count_);
  for (int x = 0; x < size; ++x) {
    size_t tap = footprints[x].first - First(x);
    for (const double weight : footprints[x].weights)
      weights_[tap++ * stride + x] = static_cast<float>(weight);
  }
}

}  // namespace lintex
