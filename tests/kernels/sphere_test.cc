// The kernels for light from all directions, on every target, against their formulas in double precision.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/turns.h"
#include "base/words.h"
#include "kernels/simd.h"
#include "kernels/sphere.h"
#include "pipeline/mips/plane_rows.h"

namespace lintex::kernels {
namespace {

class SphereOnEveryTarget : public testing::TestWithParam<Simd> {
 protected:
  static constexpr int kWidth = 53;

  float Between(float low, float high) { return std::uniform_real_distribution<float>(low, high)(random); }
  PlaneRows Noise(size_t rows, float low, float high) {
    PlaneRows noise(kWidth, 4, rows);
    for (size_t i = 0; i < rows * 4 * noise[0].pitch; ++i) noise[0].data[i] = Between(low, high);
    return noise;
  }

  SphereKernels sphere = SphereKernelsFor(GetParam());
  std::mt19937 random{3};
  PlaneRows results{kWidth, 5};
  PlaneRow out = results[0];
};

TEST_P(SphereOnEveryTarget, DepthsKeepTheirPrecisionNearThePole) {
  PlaneRows cosines = Noise(1, 0.7F, 1);
  for (const auto& [radius, height] : {std::pair{1e-4F, 1.0F}, {0.5F, 1.0F}, {1.0F, 0.0F}, {1.0F, -1.0F}}) {
    sphere.depths(cosines[0][0], radius, height, out[0], kWidth);
    for (int x = 0; x < kWidth; ++x) {
      const double exact = 1 - std::cos(std::atan2(double{radius} / cosines[0][0][x], double{height}));
      ASSERT_NEAR(out[0][x], exact, 2e-6 * exact);
    }
  }
}

TEST_P(SphereOnEveryTarget, ColumnsAreSummedBetweenTwoDepths) {
  const std::vector<float> edges = {0, 0.1F, 0.4F, 1, 1.6F, 1.9F, 2};
  PlaneRows texels = Noise(6, 0, 9), from = Noise(1, 0, 1), to = Noise(1, 1, 2);
  const size_t pitch = texels[0].pitch;
  for (const int planes : {3, 4}) {
    sphere.sum_between({texels[0].data, static_cast<ptrdiff_t>(4 * pitch), pitch, planes}, edges, from[0][0],
                       to[0][0], out.First(4), out[4], kWidth);
    for (int i = 0; i < 5 * kWidth; ++i) {
      const int x = i / 5, plane = i % 5;
      double exact = 0;
      for (size_t y = 0; y < 6; ++y) {
        const double within = double{std::min(edges[y + 1], to[0][0][x])} - std::max(edges[y], from[0][0][x]);
        exact += std::max(within, 0.0) * (plane < planes ? texels[y][plane][x] : 1);
      }
      ASSERT_NEAR(out[plane][x], exact, 1e-5);
    }
  }
}

TEST_P(SphereOnEveryTarget, LightIsAddedWithItsDirection) {
  PlaneRows radiance = Noise(1, 0, 9), rays = Noise(1, -1, 1);
  for (int i = 0; i < 2; ++i) sphere.add_light(radiance[0][0], Const(rays[0].First(4)), out.First(4), kWidth);
  for (int i = 0; i < 4 * kWidth; ++i) {
    const int x = i / 4, plane = i % 4;
    ASSERT_NEAR(out[plane][x], 2.0 * radiance[0][0][x] * rays[0][3][x] * (plane < 3 ? rays[0][plane][x] : 1),
                1e-5);
  }
}

TEST_P(SphereOnEveryTarget, ALobeWeighsItsLights) {
  std::vector<PointLights> lights(40);
  for (PointLights& four : lights) {
    for (PointLight& light : four)
      light = {{Between(-0.5F, 0.5F), Between(-0.5F, 0.5F), Between(-0.5F, 0.5F)}, Between(0, 5)};
  }
  PlaneRows normals = Noise(1, -0.57F, 0.57F);
  sphere.sum_lobe(lights, 7, Const(normals[0].First(3)), out.First(3), kWidth);
  for (int x = 0; x < kWidth; ++x) {
    std::array<double, 4> sums{};
    for (size_t i = 0; i < 4 * lights.size(); ++i) {
      const PointLight& light = lights[i / 4][i % 4];
      double cosine = 0;
      for (int axis = 0; axis < 3; ++axis) cosine += double{light.direction[axis]} * normals[0][axis][x];
      sums[i % 4] += light.energy * std::max(cosine, 0.0) / std::pow(1 + 7 * (1 - cosine), 2);
    }
    for (int c = 0; c < 3; ++c) ASSERT_NEAR(out[c][x], sums[c] / sums[3], 1e-5 * sums[c] / sums[3]);
  }
}

INSTANTIATE_TEST_SUITE_P(Of, SphereOnEveryTarget, testing::ValuesIn(SupportedSimd()),
                         [](const auto& target) { return std::string(Name(target.param)); });

TEST(Turns, AgreeWithTheCLibrary) {
  for (int i = -200; i <= 200; ++i) {
    const double turns = i / 97.0, radians = turns * 2 * std::numbers::pi;
    EXPECT_NEAR(SineOfTurns(turns), std::sin(radians), 1e-14);
    EXPECT_NEAR(CosineOfTurns(turns), std::cos(radians), 1e-14);
    EXPECT_NEAR(TurnsOf(std::sin(radians), std::cos(radians)), std::remainder(turns, 1), 1e-8);
  }
}

}  // namespace
}  // namespace lintex::kernels
