#include <gmock/gmock.h>

#include "base/parallel.h"
#include "kernels/simd.h"
#include "support/cooking.h"
#include "support/reference_mips.h"

namespace lintex::test {
namespace {

using enum SampleType;
using testing::ElementsAre;

// Noise whose normals lean outward, so that their averages keep a direction.
Image RoleNoise(int width, int height, Role role, unsigned seed) {
  Image image = NoiseImage(width, height, {kU8, 4}, seed);
  for (int i = 0; i < width * height && role == Role::kNormal; ++i) image.Row(0)[4 * i + 2] |= 0xC0;
  return image;
}

// `options` must ask for 16 linear bits.
void ExpectReferenceChain(const Cooked& cooked, ReferenceLevel reference, int first_level, Filter filter,
                          Wrap wrap) {
  for (int level = first_level; level < cooked.texture.info.levels; ++level) {
    const Image image = cooked.Level(level);
    ASSERT_EQ(std::pair(image.width(), image.height()), std::pair(reference.width(), reference.height()));
    double worst = 0;
    for (int i = 0; i < image.width() * image.height(); ++i) {
      const ReferenceLevel::Texel exact = reference.At(i % image.width(), i / image.width());
      const Rgba texel = image.At(i % image.width(), i / image.width());
      for (size_t c = 0; c < 4; ++c) worst = std::max(worst, std::abs(texel[c] - exact[c]));
    }
    ASSERT_LE(worst * 65535, 1) << "level " << level;
    reference = reference.Halved(filter, wrap);
  }
}

class EveryFilter : public testing::TestWithParam<std::string_view> {
 protected:
  Filter filter = ParseWord<Filter>(GetParam());
  std::string Flags(std::string_view more) const { return fmt::format("filter={} {}", GetParam(), more); }
};

INSTANTIATE_TEST_SUITE_P(Mips, EveryFilter, testing::ValuesIn(Names<Filter>()),
                         [](const auto& name) { return std::string(name.param); });

TEST_P(EveryFilter, MatchesTheReferenceForEveryRoleSizeAndWrap) {
  unsigned seed = 0;
  for (const auto& [width, height] : {std::pair(32, 32), {45, 23}, {1, 19}, {70, 2}, {3, 3}}) {
    for (const Wrap wrap : {Wrap::kClamp, Wrap::kRepeat, Wrap::kMirror}) {
      for (const Role role : {Role::kColor, Role::kNormal, Role::kData, Role::kUi}) {
        const std::string flags =
            Flags(fmt::format("format=u16 normal-layout=tangent role={} wrap={}", Name(role), Name(wrap)));
        SCOPED_TRACE(fmt::format("{}x{} {}", width, height, flags));
        Image image = RoleNoise(width, height, role, ++seed);
        const ReferenceLevel reference = ReferenceLevel(image, role).Halved(filter, wrap);
        ExpectReferenceChain(Cook(std::move(image), flags), reference, 1, filter, wrap);
      }
    }
  }
}

TEST_P(EveryFilter, BandsJoinWithoutASeam) {
  Image image = RoleNoise(2051, 301, Role::kData, 1);
  const ReferenceLevel reference = ReferenceLevel(image, Role::kData).Halved(filter, Wrap::kRepeat);
  ExpectReferenceChain(Cook(std::move(image), Flags("format=u16 role=data wrap=repeat mips=5")), reference, 1,
                       filter, Wrap::kRepeat);
}

TEST_P(EveryFilter, MaxSizeShrinksLevelZeroTheSameWay) {
  for (const auto& [size, height] : {std::pair(64, 38), {50, 30}, {7, 4}, {1, 1}}) {
    Image image = RoleNoise(100, 60, Role::kColor, 2);
    const ReferenceLevel reference =
        ReferenceLevel(image, Role::kColor).Resized(size, height, filter, Wrap::kClamp);
    ExpectReferenceChain(Cook(std::move(image), Flags(fmt::format("format=u16 max-size={}", size))),
                         reference, 0, filter, Wrap::kClamp);
  }
  EXPECT_EQ(Cook(Image8(4, 2, 1, {9}), Flags("max-size=64")).texture.info.shape, (Shape{4, 2}));
}

TEST_P(EveryFilter, FlatStaysFlat) {
  for (const char* flags : {"format=f16", "format=srgb8", "role=data", "role=data format=u16"}) {
    const Cooked cooked = Cook(Image8(37, 22, 4, {200, 17, 128, 77}), Flags(flags));
    const Rgba first = cooked.Level(0).At(0, 0);
    for (int level = 1; level < cooked.texture.info.levels; ++level) {
      const Image image = cooked.Level(level);
      for (int i = 0; i < image.width() * image.height(); ++i)
        ASSERT_EQ(image.At(i % image.width(), i / image.width()), first) << flags;
    }
  }
}

TEST_P(EveryFilter, RepeatCommutesWithShiftingATile) {
  Image image = NoiseImage(32, 32, {kU8, 4}, 3);
  Image shifted(32, 32, image.layout());
  for (int i = 0; i < 32 * 32; ++i) shifted.Set((i + 8) % 32, (i / 32 + 16) % 32, image.At(i % 32, i / 32));
  const Cooked a = Cook(std::move(image), Flags("wrap=repeat"));
  const Cooked b = Cook(std::move(shifted), Flags("wrap=repeat"));
  for (int level = 1; level <= 3; ++level) {
    const int side = 32 >> level;
    for (int i = 0; i < side * side; ++i) {
      ASSERT_EQ(a.Level(level).At(i % side, i / side),
                b.Level(level).At((i + side / 4) % side, (i / side + side / 2) % side));
    }
  }
}

TEST_P(EveryFilter, ThreadsAndInstructionSetsNeverChangeTheBytes) {
  for (const char* flags :
       {"wrap=repeat alpha-coverage=0.7", "format=srgb8 primaries=p3", "role=normal format=f32"}) {
    const auto cook = [&](Simd simd, int threads) {
      Bytes bytes;
      WithThreads(threads, [&] {
        bytes = Cook(AsSource(NoiseImage(1030, 523, {kU8, 4}, 4)), Flags(flags), simd).AllBytes();
      });
      return bytes;
    };
    const Bytes expected = cook(Simd::kAuto, 1);
    int threads = 1;
    for (const Simd simd : SupportedSimd())
      EXPECT_TRUE(cook(simd, threads *= 2) == expected) << flags << " " << Name(simd);
  }
}

TEST_P(EveryFilter, RingingMakesNoNegativeLight) {
  Image image = MakeImage(16, 16, {kF32, 3}, {0.1});
  image.Set(7, 7, {10000, 10000, 10000, 1});
  const Cooked cooked = Cook(std::move(image), Flags(""));
  for (int level = 1; level < 5; ++level) {
    const int side = 16 >> level;
    for (int i = 0; i < side * side; ++i) ASSERT_GE(cooked.Level(level).At(i % side, i / side)[0], 0);
  }
}

TEST(Mips, BoxKeepsTheMeanLight) {
  const Cooked cooked = Cook(NoiseImage(75, 41, {kU8, 3}, 5), "format=f32");
  const auto mean = [&](int level) {
    const Image image = cooked.Level(level);
    double sum = 0;
    for (int i = 0; i < image.width() * image.height(); ++i)
      sum += image.At(i % image.width(), i / image.width())[1];
    return sum / (image.width() * image.height());
  };
  ASSERT_EQ(cooked.texture.info.levels, 7);
  for (int level = 1; level < 7; ++level) EXPECT_NEAR(mean(level), mean(0), 1e-6);
}

TEST(Mips, ColorAveragesInLinearLightAndDataAsStored) {
  const auto checker = [] { return Image8(2, 2, 1, {0, 255, 255, 0}); };
  EXPECT_THAT(Cook(checker(), "format=srgb8").Codes(1), ElementsAre(188, 188, 188, 255));
  EXPECT_EQ(Cook(checker(), "role=data").Codes(1)[0], 128);
  EXPECT_EQ(Cook(checker(), "role=ui").Codes(1)[0], 128);
}

TEST(Mips, EveryTexelCountsAtOddSizes) {
  EXPECT_EQ(Cook(Image8(3, 1, 1, {0, 0, 255}), "role=data").Codes(1)[0], 85);
  const Cooked cooked = Cook(Image8(5, 3, 1, {0}));
  EXPECT_EQ(cooked.texture.info.levels, 3);
  EXPECT_EQ(cooked.texture.info.shape.AtLevel(1), (Shape{2, 1}));
}

TEST(Mips, CountFollowsTheFlagAndTheContainer) {
  for (const auto& [flags, levels] : {std::pair("", 7),
                                      {"mips=3", 3},
                                      {"mips=none", 1},
                                      {"mips=99", 7},
                                      {"container=exr", 1},
                                      {"container=tiff mips=full", 7},
                                      {"container=exr mips=2", 7}}) {
    EXPECT_EQ(Cook(Image8(64, 64, 1, {0}), flags).texture.info.levels, levels) << flags;
  }
}

TEST(Mips, VolumesHalveInDepthAndLayersStayApart) {
  SourceImage volume = {
      .pixels = Image8(2, 8, 1, {0, 0, 0, 0, 40, 40, 40, 40, 100, 100, 100, 100, 200, 200, 200, 200}),
      .shape = {2, 2, 4}};
  SourceImage layers = {.pixels = Image8(2, 4, 1, {0, 0, 0, 0, 40, 40, 40, 40}),
                        .shape = {.width = 2, .height = 2, .layers = 2, .is_array = true}};
  const Cooked deep = Cook(std::move(volume), "role=data");
  EXPECT_THAT((std::array{deep.Codes(1, 0, 0)[0], deep.Codes(1, 0, 1)[0], deep.Codes(2)[0]}),
              ElementsAre(20, 150, 85));
  const Cooked apart = Cook(std::move(layers), "role=data filter=lanczos wrap=repeat");
  EXPECT_THAT((std::array{apart.Codes(1, 0, 0)[0], apart.Codes(1, 0, 1)[0]}), ElementsAre(0, 40));
}

TEST(Mips, AlphaCoverageHoldsOnEveryLargeLevel) {
  for (const std::string_view flags :
       {"format=srgb8", "format=f16 filter=kaiser", "format=srgb8 max-size=200"}) {
    const auto strokes = [] {
      Image image(256, 256, {kU8, 2});
      for (int i = 0; i < 256 * 256; ++i) {
        const int row = i / 256;
        const double x = i % 256;
        image.Set(i % 256, row,
                  {1, 1, 1,
                   static_cast<float>(1.1 * std::sin(x * 0.6 + 3 * std::sin(row * 0.11)) *
                                      (0.8 + 0.2 * std::sin(x * row * 1e-3)))});
      }
      return image;
    };
    const auto share = [](const Image& image) {
      int passing = 0;
      for (int i = 0; i < image.width() * image.height(); ++i)
        passing += image.At(i % image.width(), i / image.width())[3] >= 0.5F;
      return static_cast<double>(passing) / (image.width() * image.height());
    };
    const double wanted = share(strokes());
    ASSERT_NEAR(wanted, 0.3, 0.03);
    ASSERT_LT(share(Cook(strokes(), flags).Level(3)), wanted - 0.1);
    const Cooked cooked = Cook(strokes(), fmt::format("{} alpha-coverage=0.5", flags));
    for (int level = 0; level <= 3; ++level)
      EXPECT_NEAR(share(cooked.Level(level)), wanted, 0.005) << flags << " " << level;
  }
  EXPECT_EQ(Cook(Image8(8, 8, 2, {9, 255}), "format=srgb8 alpha-coverage=0.5").Codes(2)[3], 255);
}

}  // namespace
}  // namespace lintex::test
