// What becomes of a texel's values: curves, alpha, normals, floats and the choice of storage.
#include <gmock/gmock.h>

#include "color/icc.h"
#include "image/half.h"
#include "support/cooking.h"

namespace lintex::test {
namespace {

using enum SampleType;
using testing::Contains;
using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pointwise;

Image AllCodes() {
  Image image(256, 1, {kU8, 1});
  for (int code = 0; code < 256; ++code) image.Row(0)[code] = static_cast<uint8_t>(code);
  return image;
}

SourceImage Tagged(Image pixels, ColorTags tags, std::optional<AlphaMode> alpha = std::nullopt) {
  SourceImage source = AsSource(std::move(pixels));
  source.color = std::move(tags);
  source.alpha = alpha;
  return source;
}

auto IsNear(const Rgba& texel, float within) { return Pointwise(FloatNear(within), texel); }

TEST(Curves, EveryCodeBecomesTheNearestHalf) {
  const Image image = Cook(AllCodes()).Level(0);
  for (int code = 1; code < 256; ++code) {
    const auto half = LoadAs<uint16_t>(image.Row(0) + 8 * code);
    const auto miss = [&](int bits) {
      return std::abs(HalfToFloat(static_cast<uint16_t>(bits)) - SrgbToLight(code / 255.0));
    };
    EXPECT_LT(miss(half), std::min(miss(half - 1), miss(half + 1))) << code;
  }
}

TEST(Curves, EveryCodeComesBack) {
  for (const char* flags : {"format=f16", "format=u16", "format=f32 output-transfer=gamma:2.2",
                            "format=u16 output-transfer=pq paper-white=80"}) {
    const Cooked there = Cook(AllCodes(), flags);
    const TextureInfo& info = there.texture.info;
    const Cooked back = Cook(
        Tagged(there.Level(0), {.transfer = info.transfer, .paper_white = info.paper_white}), "format=srgb8");
    for (int code = 0; code < 256; ++code) ASSERT_EQ(back.Codes(0, code)[1], code) << flags;
  }
}

TEST(Curves, DepthNeverPicksTheCurveAndAlphaTakesNone) {
  EXPECT_NEAR(Cook(MakeImage(1, 1, {kU16, 3}, {32768})).Level(0).At(0, 0)[0], 0.2140, 1e-4);
  EXPECT_THAT(Cook(Image8(1, 1, 4, {128}), "format=f32").Level(0).At(0, 0),
              IsNear({0.21586F, 0.21586F, 0.21586F, 0.50196F}, 1e-5F));
  const Cooked eight = Cook(Image8(1, 1, 3, {128}), "format=u8");
  EXPECT_EQ(eight.Codes(0)[0], 128);
  EXPECT_EQ(eight.texture.info.transfer, kSrgb);
}

TEST(Curves, FlagsNameTheCurvesInAndOut) {
  const auto first = [](const char* flags) {
    return Cook(Image8(1, 1, 1, {128}), fmt::format("format=f32 {}", flags)).Level(0).At(0, 0)[0];
  };
  EXPECT_NEAR(first("input-transfer=gamma:1.8"), std::pow(128 / 255.0, 1.8), 1e-7);
  EXPECT_NEAR(first("input-transfer=bt709"), std::pow((128 / 255.0 + 0.099) / 1.099, 1 / 0.45), 1e-7);
  EXPECT_NEAR(first("input-transfer=linear output-transfer=gamma:2"), std::sqrt(128 / 255.0), 1e-6);
  EXPECT_NEAR(
      Cook(Image8(1, 1, 1, {255}), "format=f32 output-transfer=pq paper-white=100").Level(0).At(0, 0)[0],
      0.50808, 1e-5);
}

TEST(Curves, LinearLightInFewBitsIsWarnedOf) {
  const Cooked cooked = Cook(AllCodes(), "format=u8 output-transfer=linear");
  std::set<int> shades;
  for (int code = 0; code < 256; ++code) shades.insert(cooked.Codes(0, code)[0]);
  EXPECT_EQ(shades.size(), 183);
  EXPECT_THAT(cooked.FindingCodes(), ElementsAre("linear-banding"));
  EXPECT_THAT(Cook(AllCodes(), "format=rgb10a2").FindingCodes(), ElementsAre("linear-banding"));
}

TEST(Curves, NothingBendsANormalOrDataMap) {
  for (const char* role : {"normal", "data"}) {
    const Cooked cooked =
        Cook(Tagged(Image8(1, 1, 4, {127, 127, 255, 9}), {.transfer = kSrgb}, AlphaMode::kPremultiplied),
             fmt::format("role={} format=srgb8 output-transfer=srgb primaries=p3 gamma=2 dither bleed "
                         "output-alpha=premultiplied",
                         role));
    EXPECT_THAT(cooked.Codes(0), ElementsAre(127, 127, 255, 9));
    EXPECT_EQ(cooked.texture.info.transfer, kLinear);
    const char* unused = "option-unused";  // Of each option but the role and the format.
    EXPECT_THAT(cooked.FindingCodes(),
                ElementsAre("color-tag-on-data", unused, unused, unused, unused, unused, unused));
  }
}

TEST(Curves, AdjustmentsWorkInLinearLight) {
  const float expected = std::sqrt((0.21586F + 0.2F - 0.5F) * 2 + 0.5F);
  const char* flags = "format=f32 brightness=0.2 contrast=2 gamma=2";
  EXPECT_THAT(Cook(Image8(1, 1, 4, {128, 255, 0, 51}), flags).Level(0).At(0, 0),
              IsNear({expected, 1, 0, 0.2F}, 1e-5F));
  EXPECT_THAT(Cook(MakeImage(1, 1, {kF32, 4}, {0.21586, 7, -1, 0.2}), flags).Level(0).At(0, 0),
              IsNear({expected, 1, 0, 0.2F}, 1e-5F));
  EXPECT_EQ(Cook(MakeImage(1, 1, {kF32, 1}, {7}), "brightness=0 gamma=1").Level(0).At(0, 0)[0], 7);
}

TEST(Gamut, FloatsKeepWhatIntegersClipAndReport) {
  const auto red = [] {
    return Tagged(Image8(1, 1, 3, {255, 0, 0}),
                  {.icc = MakeIccProfile(kSrgb, ChromaticitiesOf(Primaries::kP3), false)});
  };
  const Cooked wide = Cook(red(), "format=f32");
  EXPECT_THAT(wide.Level(0).At(0, 0), IsNear({1.2249F, -0.0421F, -0.0196F, 1}, 1e-4F));  // As in CSS Color 4.
  EXPECT_THAT(wide.findings, IsEmpty());
  EXPECT_THAT(Cook(red(), "format=srgb8").FindingCodes(), Contains("out-of-gamut"));
  EXPECT_EQ(Cook(red(), "primaries=p3").Level(0).At(0, 0), (Rgba{1, 0, 0, 1}));
  EXPECT_EQ(Cook(red(), "input-transfer=srgb").Level(0).At(0, 0), (Rgba{1, 0, 0, 1}));
}

TEST(Alpha, WeightsColorAndSparesWhatItHides) {
  EXPECT_THAT(Cook(Image8(2, 1, 4, {255, 0, 0, 255, 0, 0, 0, 0}), "format=srgb8").Codes(1),
              ElementsAre(255, 0, 0, 128));
  const Cooked hidden = Cook(Image8(2, 1, 4, {0, 255, 0, 0, 0, 0, 0, 0}), "format=srgb8");
  EXPECT_THAT(hidden.Codes(0), ElementsAre(0, 255, 0, 0));
  EXPECT_THAT(hidden.Codes(1), ElementsAre(0, 188, 0, 0));
}

TEST(Alpha, AsAChannelOrDroppedItWeighsNothing) {
  const auto pair = [] { return Image8(2, 1, 4, {255, 0, 0, 255, 0, 0, 0, 0}); };
  EXPECT_THAT(Cook(pair(), "format=srgb8 input-alpha=channel").Codes(1), ElementsAre(188, 0, 0, 128));
  EXPECT_THAT(Cook(pair(), "format=srgb8 input-alpha=none").Codes(1), ElementsAre(188, 0, 0, 255));
  EXPECT_THAT(Cook(pair(), "format=srgb8 output-alpha=none").Codes(0, 1), ElementsAre(0, 0, 0, 255));
  EXPECT_THAT(Cook(pair(), "format=rgb9e5").FindingCodes(), ElementsAre("alpha-dropped"));
  EXPECT_THAT(Cook(Image8(1, 1, 4, {255}), "format=rgb9e5").findings, IsEmpty());
}

TEST(Alpha, PremultiplyingHappensInLinearLightAndOnce) {
  const Cooked once = Cook(Image8(2, 1, 4, {255, 255, 255, 127}), "format=srgb8 output-alpha=premultiplied");
  EXPECT_THAT(once.Codes(0), ElementsAre(187, 187, 187, 127));
  EXPECT_THAT(once.Codes(1), ElementsAre(187, 187, 187, 127));
  EXPECT_EQ(once.texture.info.alpha, AlphaMode::kPremultiplied);
  const auto again = [&](const char* flags) {
    return Cook(Tagged(once.Level(0), {}, AlphaMode::kPremultiplied), flags).Codes(0);
  };
  EXPECT_THAT(again("format=srgb8 output-alpha=premultiplied"), ElementsAre(187, 187, 187, 127));
  EXPECT_THAT(again("format=srgb8"), ElementsAre(255, 255, 255, 127));
}

TEST(Alpha, PremultipliedEncodedValuesAreDividedBeforeTheCurve) {
  EXPECT_THAT(Cook(Image8(1, 1, 4, {102, 51, 0, 102}), "format=srgb8 input-alpha=premultiplied").Codes(0),
              ElementsAre(255, 128, 0, 102));
}

TEST(Alpha, ExrIsPremultipliedAndKeepsEmission) {
  EXPECT_THAT(Cook(Image8(1, 1, 4, {255, 0, 0, 51}), "container=exr").Level(0).At(0, 0),
              IsNear({0.2F, 0, 0, 0.2F}, 1e-4F));
  EXPECT_EQ(
      Cook(Tagged(MakeImage(1, 1, {kF16, 4}, {3, 2, 1, 0}), {}, AlphaMode::kPremultiplied), "container=exr")
          .Level(0)
          .At(0, 0),
      (Rgba{3, 2, 1, 0}));
}

TEST(Alpha, ZeroEverywhereInATgaIsPadding) {
  const auto cook = [](const char* flags) {
    SourceImage source = AsSource(Image8(2, 2, 4, {10, 20, 30, 0}));
    source.file_type = FileType::kTga;
    return Cook(std::move(source), flags);
  };
  EXPECT_EQ(cook("").Codes(0)[3], 255);
  EXPECT_THAT(cook("").FindingCodes(), ElementsAre("zero-alpha"));
  EXPECT_EQ(cook("input-alpha=straight").Codes(0)[3], 0);
  EXPECT_EQ(cook("role=data").Codes(0)[3], 0);
}

TEST(Alpha, BleedFillsEveryHiddenTexelFromTheNearestVisible) {
  Image image = Image8(9, 5, 4, {0});
  image.Set(0, 4, {1, 0, 0, 1});
  image.Set(8, 0, {0, 0, 1, 0.2F});
  const Cooked cooked = Cook(std::move(image), "format=srgb8 bleed");
  EXPECT_THAT(cooked.Codes(0, 0, 0), ElementsAre(255, 0, 0, 0));
  EXPECT_THAT(cooked.Codes(0, 8, 4), ElementsAre(0, 0, 255, 0));
  EXPECT_THAT(cooked.Codes(0, 8, 0), ElementsAre(0, 0, 255, 51));
}

TEST(Normals, AverageAsVectorsWhateverTheAlpha) {
  for (const double alpha : {0, 255}) {
    EXPECT_THAT(Cook(Image8(2, 1, 4, {204, 128, 230, alpha, 51, 128, 230, 255}), "role=normal").Codes(1),
                ElementsAre(128, 128, 255, alpha == 0 ? 128 : 255));
  }
}

TEST(Normals, TwoChannelMapsGetZOnlyForFiltering) {
  // (0.8, 0, 0.6) and (0, 0, 1) average to the direction (0.447, 0, 0.894).
  const Cooked cooked = Cook(Image8(8, 8, 3, {230, 128, 0, 128, 128, 0}), "role=normal");
  EXPECT_THAT(cooked.Codes(0), ElementsAre(230, 128, 0, 255));
  EXPECT_THAT(cooked.Codes(1), ElementsAre(185, 128, 0, 255));
}

TEST(Normals, SignedFloatsStaySignedOrMoveToUnorm) {
  const auto signed_map = [] { return MakeImage(2, 1, {kF32, 3}, {-0.6, 0, 0.8, 0.6, 0, 0.8}); };
  EXPECT_EQ(Cook(signed_map(), "role=normal").Level(0).At(0, 0), (Rgba{-0.6F, 0, 0.8F, 1}));
  EXPECT_EQ(Cook(signed_map(), "role=normal").Level(1).At(0, 0), (Rgba{0, 0, 1, 1}));
  const Cooked unorm = Cook(signed_map(), "role=normal format=u8");
  EXPECT_THAT(unorm.Codes(0), ElementsAre(51, 128, 230, 255));
  EXPECT_THAT(unorm.FindingCodes(), ElementsAre("depth-narrowed"));
  EXPECT_THAT(
      Cook(MakeImage(1, 1, {kF32, 3}, {0, 0, 1}), "role=normal format=u8 normal-range=signed").Codes(0),
      ElementsAre(128, 128, 255, 255));
}

TEST(Normals, FlipGreenAndNormalize) {
  EXPECT_THAT(Cook(Image8(1, 1, 3, {100, 60, 230}), "role=normal flip-green").Codes(0),
              ElementsAre(100, 195, 230, 255));
  EXPECT_THAT(Cook(Image8(1, 1, 3, {100, 60, 230}), "format=srgb8 flip-green").Codes(0),
              ElementsAre(100, 60, 230, 255));
  EXPECT_THAT(Cook(MakeImage(1, 1, {kF32, 3}, {-0.3, 0.4, 1.2}),
                   "role=normal normal-range=signed normalize flip-green")
                  .Level(0)
                  .At(0, 0),
              IsNear({-3 / 13.0F, -4 / 13.0F, 12 / 13.0F, 1}, 1e-6F));
}

TEST(Normals, TheirSpreadWidensPairedRoughness) {
  const auto bumpy = [] { return MakeImage(4, 4, {kF32, 3}, {0.8, 0.5, 0.9, 0.2, 0.5, 0.9}); };
  const auto flat = [] { return Image8(4, 4, 3, {128, 128, 255}); };
  const auto cook = [](const auto& make_normals, int side, int channels, const char* flags = "") {
    SourceImage normals = AsSource(make_normals());
    const std::vector<double> texel = channels == 1 ? std::vector{0.1} : std::vector{0.9, 0.1, 0.5};
    return Cook(AsSource(MakeImage(side, side, {kF32, channels}, texel)),
                fmt::format("role=data roughness-from=n {}", flags), Simd::kAuto, &normals);
  };
  const double sharpness = (3 * 0.8 - 0.8 * 0.8 * 0.8) / (1 - 0.8 * 0.8);
  const auto wider = static_cast<float>(std::pow(std::pow(0.1, 4) + 2 / sharpness, 0.25));
  EXPECT_EQ(cook(bumpy, 4, 1).Level(0).At(0, 0)[0], 0.1F);
  EXPECT_NEAR(cook(bumpy, 4, 1).Level(1).At(0, 0)[0], wider, 1e-4);
  EXPECT_NEAR(cook(bumpy, 2, 1).Level(1).At(0, 0)[0], wider, 1e-4);
  EXPECT_THAT(cook(bumpy, 4, 3).Level(2).At(0, 0), IsNear({0.9F, wider, 0.5F, 1}, 1e-4F));
  EXPECT_EQ(cook(bumpy, 4, 3, "roughness-channel=b").Level(1).At(0, 0)[1], 0.1F);
  EXPECT_EQ(cook(flat, 4, 1).Level(2).At(0, 0)[0], 0.1F);
}

TEST(Floats, WhatFp16CannotHoldIsClampedAndCounted) {
  const Cooked cooked = Cook(MakeImage(2, 1, {kF32, 1}, {76032, 100000}), "format=f16");
  EXPECT_EQ(cooked.Level(0).At(0, 0)[0], 65504);
  EXPECT_EQ(cooked.Level(1).At(0, 0)[0], 65504);
  ASSERT_THAT(cooked.FindingCodes(), ElementsAre("fp16-overflow"));
  EXPECT_EQ(cooked.findings[0].count, 2);
  EXPECT_THAT(cooked.findings[0].fix, HasSubstr("f32"));
  EXPECT_EQ(Cook(MakeImage(1, 1, {kF32, 3}, {70000}), "container=exr").Level(0).At(0, 0)[0], 70000);
}

TEST(Floats, AlphaOutOfRangeIsNotBlamedOnTheFormat) {
  const Cooked cooked = Cook(MakeImage(2, 1, {kF32, 4}, {5, 5, 5, 2, 5, 5, 5, -1}), "format=f16");
  EXPECT_THAT(cooked.Level(0).At(0, 0), ElementsAre(5, 5, 5, 1));
  ASSERT_THAT(cooked.FindingCodes(), ElementsAre("clipped"));
  EXPECT_THAT(cooked.findings[0].message, HasSubstr("alpha outside 0..1 in 2 texels"));
}

TEST(Floats, NanAndInfinityReachNoLevel) {
  for (const char* flags : {"format=f16", "format=f32 filter=lanczos", "format=f32 role=normal",
                            "format=f32 input-transfer=srgb"}) {
    Image image = MakeImage(4, 4, {kF32, 3}, {0.5});
    image.Set(1, 2, {NAN, 0.5F, 0.5F, 1});
    image.Set(3, 0, {0.5F, -INFINITY, 0.5F, 1});
    const Cooked cooked = Cook(std::move(image), flags);
    ASSERT_THAT(cooked.FindingCodes(), ElementsAre("nan", "infinity")) << flags;
    EXPECT_THAT(cooked.findings[0].message, HasSubstr("(1, 2)"));
    EXPECT_THAT(cooked.findings[1].message, HasSubstr("(3, 0)"));
    EXPECT_EQ(cooked.Level(0).At(1, 2)[0], 0);
    for (int i = 0; i < 3 * 16; ++i) {
      const int side = 4 >> i / 16;
      for (const float value : cooked.Level(i / 16).At(i % side, i / 4 % side))
        ASSERT_TRUE(std::isfinite(value)) << flags;
    }
  }
}

TEST(Dither, KeepsTheMeanBetweenTwoCodesAndOnlyWhereAsked) {
  const auto mean = [](const char* flags) {
    const Cooked cooked =
        Cook(MakeImage(16, 16, {kU16, 3}, {100.25 * 257}), fmt::format("format=u8 {}", flags));
    double sum = 0;
    for (int i = 0; i < 256; ++i) sum += cooked.Codes(0, i % 16, i / 16)[0];
    return sum / 256;
  };
  EXPECT_EQ(mean(""), 100);
  EXPECT_NEAR(mean("dither"), 100.25, 0.005);
  EXPECT_EQ(mean("dither role=data"), 100);
  EXPECT_NEAR(mean("dither-roles=data role=data"), 100.25, 0.005);
}

TEST(Storage, AutoFollowsTheRoleTheSourceAndTheContainer) {
  struct Case {
    PixelLayout source;
    const char* flags;
    Format format;
    int channels;
  };
  for (const Case& c :
       std::vector<Case>{{{kU8, 1}, "", Format::kF16, 4},
                         {{kF32, 3}, "", Format::kF32, 4},
                         {{kU8, 3}, "container=png", Format::kU16, 4},
                         {{kF32, 3}, "container=tga", Format::kU8, 4},
                         {{kU8, 1}, "role=data", Format::kU8, 1},
                         {{kU16, 2}, "role=data", Format::kU16, 4},
                         {{kU8, 3}, "role=normal container=png", Format::kU8, 3},
                         {{kU8, 3}, "role=normal container=exr", Format::kF16, 3},
                         {{kU16, 1}, "role=data container=exr", Format::kF32, 1},
                         {{kU16, 3}, "role=normal format=srgb8", Format::kU16, 4},
                         {{kU8, 3}, "role=normal format=f32 normal-format=u16", Format::kU16, 4}}) {
    const Cooked cooked = Cook(NoiseImage(2, 2, c.source, 1), c.flags);
    EXPECT_EQ(std::pair(cooked.texture.info.format, cooked.texture.info.channels),
              std::pair(c.format, c.channels))
        << c.flags;
    EXPECT_THAT(cooked.findings, IsEmpty()) << c.flags;
  }
}

}  // namespace
}  // namespace lintex::test
