// --size, --round-size and --pad.
#include "edits/edit_support.h"
#include "kernels/simd.h"

namespace lintex::test {
namespace {

std::string SizeAfter(int width, int height, const std::string& flags) {
  const Shape shape = Cook(Image8(width, height, 1, {9}), "mips=1 quality=fast " + flags).texture.info.shape;
  return fmt::format("{}x{}", shape.width, shape.height);
}

TEST(Sizes, AreRoundedAsAsked) {
  EXPECT_EQ(SizeAfter(30, 20, "size=7x50"), "7x50");
  EXPECT_EQ(SizeAfter(30, 20, "round-size=pow2"), "32x16");
  EXPECT_EQ(SizeAfter(30, 20, "round-size=pow2-up"), "32x32");
  EXPECT_EQ(SizeAfter(30, 16, "round-size=pow2-down"), "16x16");
  EXPECT_EQ(SizeAfter(30, 20, "round-size=7"), "35x21");
  EXPECT_EQ(SizeAfter(30, 21, "round-size=block format=bc1"), "32x24");
  EXPECT_EQ(SizeAfter(30, 21, "round-size=block format=astc8x5"), "32x25");
  EXPECT_EQ(SizeAfter(30, 21, "round-size=block"), "30x21");
  EXPECT_EQ(SizeAfter(60, 40, "round-size=pow2-up max-size=30"), "16x16");
  EXPECT_EQ(SizeAfter(60, 42, "round-size=4 max-size=30"), "28x24");
  EXPECT_EQ(SizeAfter(60, 20, "round-size=pow2 max-size=40 pad"), "32x16");
}

TEST(Sizes, ShrinkingAveragesLightAndWeighsByAlpha) {
  EXPECT_THAT(
      Cook(Image8(3, 1, 3, {255, 255, 255, 0, 0, 0, 0, 0, 0}), "size=1x1 format=f32").Level(0).At(0, 0),
      Near({1 / 3.0F, 1 / 3.0F, 1 / 3.0F, 1}, 1e-6F));
  EXPECT_THAT(
      Cook(Image8(3, 1, 4, {255, 0, 0, 255, 0, 255, 0, 0, 0, 255, 0, 0}), "size=1x2 format=srgb8").Codes(0),
      ElementsAre(255, 0, 0, 85));
}

TEST(Sizes, EnlargingInterpolatesInLinearLight) {
  const Image wide = Cook(Image8(2, 1, 1, {0, 255}), "size=8x1 format=f32").Level(0);
  for (int x = 0; x < 8; ++x) EXPECT_NEAR(wide.At(x, 0)[0], std::clamp((x + 0.5) / 4 - 0.5, 0.0, 1.0), 1e-6);
  EXPECT_NEAR(Cook(Image8(2, 1, 1, {0, 255}), "size=8x1 format=f32 wrap=repeat").Level(0).At(0, 0)[0], 0.375,
              1e-6);
  EXPECT_THAT(Cook(Image8(2, 1, 4, {255, 0, 0, 255, 0, 255, 0, 0}), "size=8x3 format=srgb8").Codes(0, 4, 1),
              ElementsAre(255, 0, 0, 96));
}

TEST(Sizes, EveryFilterEnlargesARampToARamp) {
  for (const char* filter : {"box", "triangle", "mitchell", "kaiser", "lanczos"}) {
    Image ramp =
        Drawn(3, 16, {SampleType::kF32, 1}, [](int, int y) { return Rgba{static_cast<float>(y) / 16}; });
    const Image tall = Cook(std::move(ramp), fmt::format("role=data size=5x100 filter={}", filter)).Level(0);
    for (int y = 22; y < 78; ++y)
      EXPECT_NEAR(tall.At(2, y)[0], ((y + 0.5) * 0.16 - 0.5) / 16, 2e-3) << filter;
  }
}

TEST(Sizes, ResizedNormalsAreUnitLengthAndCoverageHolds) {
  const Image normals = Cook(Drawn(16, 16, kRgb8, [](int x, int y) { return WavyNormal(4 * x, 4 * y); }),
                             "role=normal size=37x11 format=f32")
                            .Level(0);
  for (int x = 0; x < 37; ++x) {
    const Rgba texel = normals.At(x, 5);
    EXPECT_NEAR(std::hypot(2 * texel[0] - 1, 2 * texel[1] - 1, 2 * texel[2] - 1), 1, 1e-5);
  }
  const auto coverage = [](const Image& image) {
    int passing = 0;
    for (int i = 0; i < image.width() * image.height(); ++i)
      passing += image.At(i % image.width(), i / image.width())[3] >= 0.7F;
    return static_cast<double>(passing) / image.width() / image.height();
  };
  const auto leaves = [] { return NoiseImage(96, 96, kRgba8, 4); };
  EXPECT_NEAR(coverage(Cook(leaves(), "size=40x56 alpha-coverage=0.7 format=srgb8").Level(0)),
              coverage(leaves()), 0.01);
}

TEST(Sizes, PaddingRepeatsTheEdgesAndLeavesTheTexels) {
  const Cooked padded = Cook(Image8(3, 2, 1, {1, 2, 3, 4, 5, 6}), "role=data round-size=4 pad");
  const Image level = padded.Level(0);
  const std::array expected = {1, 2, 3, 3, 4, 5, 6, 6, 4, 5, 6, 6, 4, 5, 6, 6};
  for (int i = 0; i < 16; ++i) EXPECT_EQ(Codes8(level, i % 4, i / 4)[0], expected[i]);
  // Shrunk from 8x4 to 4x2, and then padded to 4x4.
  const Image both = Cook(Drawn(8, 4, kRgb8, [](int, int y) { return Rgba{y < 2 ? 0.0F : 1.0F}; }),
                          "role=data max-size=4 round-size=4 pad")
                         .Level(0);
  for (int y = 0; y < 4; ++y) EXPECT_EQ(both.At(1, y)[0], y == 0 ? 0 : 1);
  EXPECT_THAT(ErrorOf([] { Cook(Image8(8, 8, 1, {1}), "size=4x4 pad"); }), HasSubstr("--pad cannot"));
}

TEST(Sizes, EveryInstructionSetGivesTheSameBytes) {
  for (const char* flags : {"size=91x23 filter=lanczos swizzle=bgra flip-x",
                            "height-to-normal=3 round-size=pow2 invert=r flip-y"}) {
    const auto bytes = [&](Simd simd) {
      return Cook(AsSource(NoiseImage(53, 41, kRgba8, 2)), fmt::format("role=normal format=f32 {}", flags),
                  simd)
          .AllBytes();
    };
    for (const Simd simd : SupportedSimd()) EXPECT_TRUE(bytes(simd) == bytes(Simd::kScalar)) << flags;
  }
}

TEST_F(Edits, ResizingAgreesWithOiiotool) {
  REQUIRE_TOOL("oiiotool");
  Exr("a.exr", 40, 30, [](int x, int y) {
    return Rgba{0.3F + 0.4F * Scatter(x, y), 0.5F, static_cast<float>(x) / 80 + 0.2F, 1};
  });
  for (const char* size : {"25x17", "90x77"}) {
    Convert(fmt::format("a.exr -o ours.exr --role color --filter lanczos --size {}", size));
    ASSERT_EQ(RunTool(dir.path(), {"oiiotool", "a.exr", "--resize:filter=lanczos3", size, "-d", "float", "-o",
                                   "theirs.exr"})
                  .exit_code,
              0);
    EXPECT_LT(LargestDifference(Load("ours.exr").pixels, Load("theirs.exr").pixels, 3), 2e-3) << size;
  }
}

TEST_F(Edits, ContradictionsAndSizesPastTheLimitsAreRefused) {
  Color("a_albedo.png");
  for (const char* flags :
       {"--size 8x8 --round-size 4", "--size 8x8 --max-size 4", "--pad", "--pad --round-size pow2-down",
        "--size 8", "--size 0x4", "--round-size 8 --max-size 4", "--mips keep --size 4x4",
        "--swizzle rg --invert b", "--swizzle rgbar", "--swizzle x", "--invert gg",
        "--height-to-normal 1 --role color"}) {
    EXPECT_EQ(Lintex(fmt::format("convert a_albedo.png -o out {}", flags)).exit_code, 2) << flags;
  }
  EXPECT_FALSE(fs::exists(dir / "out"));
  const RunResult huge = Lintex("convert a_albedo.png -o a.ktx2 --size 40000x4");
  EXPECT_EQ(huge.exit_code, 1);
  EXPECT_THAT(huge.err, HasSubstr("--limit-side"));
}

}  // namespace
}  // namespace lintex::test
