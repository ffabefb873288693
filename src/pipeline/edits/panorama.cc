#include "pipeline/edits/panorama.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "image/cube.h"
#include "pipeline/edits/image_rows.h"
#include "pipeline/mips/taps.h"

namespace lintex {
namespace {

// atan2(y, x) in turns, by Abramowitz and Stegun's 4.4.49, which is within 2e-8 radians. The C library's
// would differ between systems in the last bit.
double TurnsOf(double y, double x) {
  const double larger = std::max(std::abs(x), std::abs(y));
  const double ratio = larger == 0 ? 0 : std::min(std::abs(x), std::abs(y)) / larger;
  double sum = 0;
  for (const double term : {0.0028662257, -0.0161657367, 0.0429096138, -0.0752896400, 0.1065626393,
                            -0.1420889944, 0.1999355085, -0.3333314528, 1.0})
    sum = sum * ratio * ratio + term;
  double turns = sum * ratio / (2 * std::numbers::pi);
  if (std::abs(y) > std::abs(x)) turns = 0.25 - turns;
  if (x < 0) turns = 0.5 - turns;
  return y < 0 ? -turns : turns;
}

// Adds up bilinear samples of a panorama.
class PanoramaSum {
 public:
  PanoramaSum(const Image& panorama, bool weigh_by_alpha)
      : panorama_(panorama), weigh_by_alpha_(weigh_by_alpha) {}

  void Add(const Direction& direction) {
    const auto [x, y, z] = direction;
    const double u = (0.5 + TurnsOf(x, z)) * panorama_.width() - 0.5;
    const double v = 2 * TurnsOf(std::sqrt(double{x} * x + double{z} * z), y) * panorama_.height() - 0.5;
    const auto left = static_cast<int>(std::floor(u));
    const auto top = static_cast<int>(std::floor(v));
    for (int i = 0; i < 4; ++i)
      AddTexel(left + i % 2, top + i / 2,
               (i % 2 == 1 ? u - left : 1 - (u - left)) * (i / 2 == 1 ? v - top : 1 - (v - top)));
  }

  Rgba Mean() const {
    return {static_cast<float>(sum_[0] / color_weight_), static_cast<float>(sum_[1] / color_weight_),
            static_cast<float>(sum_[2] / color_weight_), static_cast<float>(sum_[3] / weight_)};
  }

 private:
  void AddTexel(int x, int y, double weight) {
    // Past a pole lies the same row, half a turn on.
    if (y < 0 || y >= panorama_.height()) x += panorama_.width() / 2;
    const auto texel = LoadAs<Rgba>(panorama_.Row(std::clamp(y, 0, panorama_.height() - 1)) +
                                    sizeof(Rgba) * WrapIndex(x, panorama_.width(), Wrap::kRepeat));
    const double color_weight = weigh_by_alpha_ ? weight * std::max(texel[3], kernels::kLeastWeight) : weight;
    for (size_t c = 0; c < 3; ++c) sum_[c] += color_weight * texel[c];
    sum_[3] += weight * texel[3];
    color_weight_ += color_weight;
    weight_ += weight;
  }

  const Image& panorama_;
  bool weigh_by_alpha_;
  std::array<double, 4> sum_{};
  double color_weight_ = 0;
  double weight_ = 0;
};

// How many samples across a face's texel reach every texel of the panorama under it. Two do at the horizon.
// Toward a pole the panorama's texels narrow with the cosine of the latitude; eight is a limit on the cost.
int SamplesAcross(const Direction& center) {
  const auto [x, y, z] = center;
  const float cosine = std::sqrt((x * x + z * z) / (x * x + y * y + z * z));
  return static_cast<int>(std::clamp(std::ceil(1 / std::max(cosine, 0.01F)), 2.0F, 8.0F));
}

}  // namespace

Image ProjectPanorama(const Image& panorama, int side, bool weigh_by_alpha) {
  Image faces(side, 6 * side, {SampleType::kF32, 4});
  const auto direction = [side](int x, int y, float dx, float dy) {
    const float scale = 2 / static_cast<float>(side);
    return DirectionOf({y / side, (static_cast<float>(x) + dx) * scale - 1,
                        (static_cast<float>(y % side) + dy) * scale - 1});
  };
  ForEachBand(faces, [&](int begin, int end) {
    for (int y = begin; y < end; ++y) {
      for (int x = 0; x < side; ++x) {
        const int across = SamplesAcross(direction(x, y, 0.5F, 0.5F));
        const auto offset = [across](int i) {
          return (static_cast<float>(i) + 0.5F) / static_cast<float>(across);
        };
        PanoramaSum sum(panorama, weigh_by_alpha);
        for (int i = 0; i < across * across; ++i)
          sum.Add(direction(x, y, offset(i % across), offset(i / across)));
        StoreAs(faces.Row(y) + sizeof(Rgba) * x, sum.Mean());
      }
    }
  });
  return faces;
}

}  // namespace lintex
