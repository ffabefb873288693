// With c = N·L, the weight of a direction is c / (1 + k (1 - c))^2, where k = (1 - alpha^2) / (2 alpha^2).
//
// Each tile of texels sums over its own cut through the tree. A cell is opened while taking it for a point
// could change a texel by more than a set share, as in Walter and others, "Lightcuts" (2005). Nothing is
// random and no weight is negative.
#include "pipeline/lighting/prefilter.h"

#include <numbers>

#include "base/parallel.h"
#include "pipeline/lighting/rays.h"

namespace lintex {
namespace {

constexpr int kLobeTileSide = 8;
constexpr size_t kLobeTileTexels = size_t{kLobeTileSide} * kLobeTileSide;

// The share of a texel's value by which one cell may be off. The first cut only learns how bright a tile is.
constexpr float kRoughTolerance = 3e-2F;
constexpr float kFineTolerance = 3e-4F;

class LobeTile {
 public:
  LobeTile(const LightTree& tree, double alpha, Simd simd)
      : tree_(tree),
        sharpness_(static_cast<float>((1 - alpha * alpha) / (2 * alpha * alpha))),
        sphere_(kernels::SphereKernelsFor(simd)),
        planes_(kLobeTileTexels, 3, 2) {}

  // `top` counts through the stacked faces.
  void Filter(int left, int top, Image& faces) {
    const int side = faces.width();
    const int width = std::min(kLobeTileSide, side - left),
              height = std::min(kLobeTileSide, side - top % side);
    AimAt(left, top, width, height, side);
    Sum({0, 0, 0, 1}, kRoughTolerance);
    Sum(InverseBrightness(), kFineTolerance);
    const PlaneRow sums = planes_[1];
    for (int i = 0; i < width * height; ++i) {
      const std::array texel = {sums[0][i], sums[1][i], sums[2][i]};
      StoreAs(faces.Row(top + i / width) + sizeof(texel) * (left + i % width), texel);
    }
  }

 private:
  void AimAt(int left, int top, int width, int height, int side) {
    texels_ = width * height;
    center_ = RayOfTexel(2 * left + width - 1, 2 * top + height - 1, 2 * side).direction;
    radius_ = 0;
    for (int i = 0; i < static_cast<int>(kLobeTileTexels); ++i) {
      const Direction normal = RayOfTexel(left + i % width, top + i / width % height, side).direction;
      for (int axis = 0; axis < 3; ++axis) planes_[0][axis][i] = normal[axis];
      radius_ = std::max(radius_, Distance(normal, center_));
    }
  }

  // For each light, of the tile's darkest texel. An error in one that is nearly black cannot be seen.
  std::array<float, 4> InverseBrightness() {
    const kernels::PointLights& total = tree_.total();
    const float mean =
        std::max({total[0].energy, total[1].energy, total[2].energy}) / total[kernels::kWhiteLight].energy;
    const float nearly_black = std::max(1e-3F * mean, 1e-30F);
    std::array<float, 4> inverse = {0, 0, 0, 1};
    for (int c = 0; c < 3; ++c)
      inverse[c] = 1 / std::max(*std::min_element(planes_[1][c], planes_[1][c] + texels_), nearly_black);
    return inverse;
  }

  // A point's error is half the weight's curvature times the variance of the cell's directions. Where the
  // horizon crosses the cell, it is about the weight's slope there times their deviation.
  void Sum(const std::array<float, 4>& inverse_brightness, float tolerance) {
    const float k = sharpness_;
    const float whole_lobe = std::numbers::pi_v<float> / (1 + k / 2);
    const float allowed = tolerance * whole_lobe;
    const float at_horizon = 0.6F / ((1 + k) * (1 + k));
    cut_.clear();
    tree_.Walk([&](const LightCell& cell, bool is_leaf) {
      const Direction& middle = cell.lights[kernels::kWhiteLight].direction;
      const float cosine = Dot(center_, middle), reach = radius_ + cell.radius;
      if (cosine + reach <= 0) return false;
      if (!is_leaf) {
        const float gap = std::max(Distance(center_, middle) - reach, 0.0F), falloff = 1 + k * gap * gap / 2;
        const float curvature = 3 * k / (falloff * falloff * falloff);
        const float slope = cosine < reach ? at_horizon : 0;
        for (size_t i = 0; i < cell.lights.size(); ++i) {
          const auto& [direction, energy] = cell.lights[i];
          const float variance = std::max(1 - Dot(direction, direction), 0.0F);
          const float error = curvature * variance + slope * std::sqrt(variance);
          if (energy * inverse_brightness[i] * error > allowed) return true;
        }
      }
      cut_.push_back(cell.lights);
      return false;
    });
    sphere_.sum_lobe(cut_, k, Const(planes_[0].First(3)), planes_[1].First(3), static_cast<size_t>(texels_));
  }

  const LightTree& tree_;
  float sharpness_;
  kernels::SphereKernels sphere_;
  PlaneRows planes_;  // The normals, and then the sums.
  int texels_ = 0;
  Direction center_{};
  float radius_ = 0;
  std::vector<kernels::PointLights> cut_;
};

}  // namespace

double AlphaThatFits(double alpha, int side) {
  // Under the first, floats cannot tell the cosines within a lobe apart. At the second, where a sun falls
  // changes its energy by less than 1%.
  constexpr double kLeastAlpha = 0.003, kLeastAlphaTimesSide = 1.2;
  return std::min(std::max({alpha, kLeastAlpha, kLeastAlphaTimesSide / side}), kDiffuseAlpha);
}

double FinestCellFor(double alpha) { return std::min(1.5 * alpha, 0.1); }

Image Prefilter(const LightTree& tree, double alpha, int side, Simd simd) {
  // The values in so few directions would not add up to the sky's energy, so these texels are means.
  constexpr int kFewestAcross = 4;
  if (side < kFewestAcross)
    return ResizeFaces(Prefilter(tree, alpha, kFewestAcross * side, simd), side, simd);
  Image faces(side, 6 * side, {SampleType::kF32, 3});
  const int tiles = DivideUp(side, kLobeTileSide);
  ParallelFor(6 * static_cast<size_t>(tiles), [&](size_t index) {
    LobeTile tile(tree, alpha, simd);
    const int top = static_cast<int>(index) / tiles * side + static_cast<int>(index) % tiles * kLobeTileSide;
    for (int left = 0; left < side; left += kLobeTileSide) tile.Filter(left, top, faces);
  });
  return faces;
}

}  // namespace lintex
