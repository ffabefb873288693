// The error that can be seen, and encoders that aim at it.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "blocks/compress.h"
#include "blocks/encoders.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr Visibility kByOpacity = {.alpha_is_opacity = true};

Rgba OfCodes(int r, int g, int b, int a) {
  const auto value = [](int code) { return static_cast<float>(code) / 255; };
  return {value(r), value(g), value(b), value(a)};
}

double PsnrOfCodes(double mean_square) { return 10 * std::log10(255 * 255 / mean_square); }

TEST(VisibleError, WeighsColorByOpacity) {
  // Red is off by 10, 20 and 200 in thirds that are opaque, a fifth opaque and clear.
  const auto paint = [](bool is_off) {
    return PaintTexture({.shape = {30, 7}}, [is_off](int x, int) {
      constexpr int kMisses[] = {10, 20, 200}, kAlphas[] = {255, 51, 0};
      return OfCodes(is_off ? kMisses[x / 10] : 0, 0, 0, kAlphas[x / 10]);
    });
  };
  EXPECT_NEAR(MeasureVisibleError(paint(false), paint(true), kByOpacity).psnr,
              PsnrOfCodes((100 + 0.2 * 400) / 1.2 / 4), 1e-6);
  EXPECT_NEAR(MeasureVisibleError(paint(false), paint(true), {}).psnr,
              PsnrOfCodes((100 + 400 + 40000) / 3.0 / 4), 1e-6);
}

TEST(VisibleError, CountsOnlyTheChannelsInUse) {
  const Texture source = PaintTexture({.shape = {9, 9}}, [](int, int) { return OfCodes(0, 0, 0, 255); });
  const Texture other = PaintTexture({.shape = {9, 9}}, [](int, int) { return OfCodes(90, 3, 4, 255); });
  EXPECT_NEAR(MeasureVisibleError(source, other, {.channels = {false, true, true, false}}).psnr,
              PsnrOfCodes(25 / 2.0), 1e-6);
}

TEST(VisibleError, TakesNormalsByDirectionAndNotByLength) {
  const auto paint = [](int x, int z) {
    return PaintTexture({.shape = {8, 8}, .role = Role::kNormal},
                        [=](int, int) { return OfCodes(x, 128, z, 255); });
  };
  EXPECT_GT(MeasureVisibleError(paint(128, 255), paint(128, 200), {}).psnr, 50);
  const VisibleError tilted = MeasureVisibleError(paint(128, 255), paint(160, 255), {});
  const double angle = std::atan(32.5 / 127.5) - std::atan(0.5 / 127.5);
  EXPECT_NEAR(tilted.mean_angle.value_or(0), angle * 180 / std::numbers::pi, 0.01);
  EXPECT_NEAR(tilted.psnr, PsnrOfCodes(std::pow(2 * std::sin(angle / 2) * 127.5, 2) / 2), 0.01);
}

TEST(VisibleError, FindsDamageThatTheMeanHides) {
  const auto paint = [](int miss) {
    return PaintTexture({.shape = {128, 128}}, [miss](int x, int y) {
      const int code = x / 16 == 3 && y / 16 == 5 ? miss : 0;
      return OfCodes(code, code, code, 255);
    });
  };
  const VisibleError error = MeasureVisibleError(paint(0), paint(40), {});
  EXPECT_NEAR(error.psnr, PsnrOfCodes(1600 / 64.0), 1e-4);
  EXPECT_NEAR(error.worst_tile_psnr, PsnrOfCodes(1600), 1e-4);
}

TEST(VisibleError, OfCompressIsThatOfTheDecodedFile) {
  const Texture plain = NoiseTexture({.shape = {45, 38}});
  for (const Format format : {Format::kBc3, Format::kBc7, Format::kUastc, Format::kEtc1s}) {
    const CompressResult result = Compress(plain, {.format = format, .visibility = kByOpacity});
    const VisibleError measured = MeasureVisibleError(plain, Decompress(result.texture), kByOpacity);
    EXPECT_NEAR(result.visible.psnr, measured.psnr, 1e-4) << Name(format);
    EXPECT_NEAR(result.visible.worst_tile_psnr, measured.worst_tile_psnr, 1e-4) << Name(format);
    EXPECT_NEAR(result.psnr, measured.psnr, 1e-4) << Name(format);
  }
}

bool IsInDisc(int x, int y) { return std::hypot(x % 24 - 11.5, y % 24 - 11.5) < 7.7; }

std::vector<Format> FormatsWithOpacity() {
  return {Format::kBc2,   Format::kBc3,  Format::kBc7,    Format::kUastc,
          Format::kEtc1s, Format::kEtc2, Format::kAstc6x6};
}

TEST(HiddenColor, CostsNoQualityAndFiltersAsTheEdgeBesideIt) {
  const Rgba color = OfCodes(230, 120, 30, 255);
  std::mt19937 random(5);
  const auto next = [&] { return static_cast<int>(random() % 256); };
  const Texture discs = PaintTexture({.shape = {48, 48}}, [&](int x, int y) {
    return IsInDisc(x, y) ? color : y < 24 ? Rgba{} : OfCodes(next(), next(), next(), 0);
  });
  for (const Format format : FormatsWithOpacity()) {
    const Image decoded =
        LevelImage(Decompress(Compress(discs, {.format = format, .visibility = kByOpacity}).texture));
    float worst = 0;
    for (int i = 0; i < 48 * 48; ++i) {
      bool is_sampled = false;
      for (int k = 0; k < 9; ++k) is_sampled |= IsInDisc(i % 48 + k % 3 - 1, i / 48 + k / 3 - 1);
      for (int c = 0; is_sampled && c < 3; ++c)
        worst = std::max(worst, std::abs(decoded.At(i % 48, i / 48)[c] - color[c]));
    }
    EXPECT_LE(worst * 255, 6.01) << Name(format);  // ETC1S has base colors 8 apart, and shades of 2.
  }
}

TEST(HiddenColor, StaysFarFromAnyEdgeAndWhereAlphaIsData) {
  const Texture plain = PaintTexture(
      {.shape = {16, 4}}, [](int x, int) { return x < 2 ? OfCodes(255, 0, 0, 255) : OfCodes(0, 0, 255, 0); });
  const auto blue_at = [&](int x, const Visibility& visibility) {
    return LevelImage(Decompress(Compress(plain, {.visibility = visibility}).texture)).At(x, 0)[2];
  };
  EXPECT_NEAR(blue_at(2, kByOpacity), 0, 0.01);
  EXPECT_NEAR(blue_at(12, kByOpacity), 1, 0.01);
  EXPECT_NEAR(blue_at(2, {}), 1, 0.01);
}

TEST(HiddenColor, StaysWhereItOnlyContinuesAFade) {
  const Texture glow = PaintTexture({.shape = {8, 8}}, [](int x, int y) {
    const int alpha = std::max(40 * (x + y - 6) - 80, 0);
    return OfCodes(alpha, alpha / 2, 0, alpha);
  });
  const Image decoded = LevelImage(Decompress(Compress(glow, {.visibility = kByOpacity}).texture));
  EXPECT_NEAR(decoded.At(4, 4)[0], 0, 0.02);
}

TEST(HiddenColor, FaintTexelsGiveWayToOpaqueOnes) {
  std::mt19937 random(6);
  const auto next = [&] { return static_cast<int>(random() % 256); };
  const Texture plain = PaintTexture({.shape = {32, 32}}, [&](int x, int y) {
    if ((x + y) % 4 != 0) return OfCodes(6 * x, 100, 200 - 6 * x, 255);
    const int red = next(), green = next(), blue = next();  // Arguments would be drawn in any order.
    return OfCodes(red, green, blue, 2);
  });
  const auto psnr = [&](const Visibility& aim) {
    const Texture blocks = Compress(plain, {.format = Format::kBc3, .visibility = aim}).texture;
    return MeasureVisibleError(plain, Decompress(blocks), kByOpacity).psnr;
  };
  EXPECT_GT(psnr(kByOpacity), psnr({}) + 1);
}

TEST(HiddenColor, ChangesNoOpaqueTexture) {
  const Texture plain =
      PaintTexture({.shape = {24, 24}}, [](int x, int y) { return OfCodes(x * y % 256, 9 * x, 7 * y, 255); });
  for (const Format format : FormatsWithOpacity()) {
    EXPECT_EQ(AsText(Compress(plain, {.format = format, .visibility = kByOpacity}).texture.levels[0].view()),
              AsText(Compress(plain, {.format = format}).texture.levels[0].view()));
  }
}

TEST(Encoders, CoverEveryBlockFormat) {
  for (const FormatInfo& info : AllFormats()) {
    const blocks::Encoder* encoder = blocks::FindEncoder(info.format);
    ASSERT_EQ(encoder != nullptr, info.is_block()) << info.name;
    if (encoder == nullptr) continue;
    EXPECT_EQ(encoder->block_width, info.block_width);
    EXPECT_EQ(encoder->block_height, info.block_height);
    const int rows = blocks::StripRows({.format = info.format, .visibility = kByOpacity}, 3000);
    EXPECT_EQ(rows % blocks::WindowRows(*encoder, 3000), 0) << info.name;
    EXPECT_EQ(rows % info.block_height, 0) << info.name;
  }
}

}  // namespace
}  // namespace lintex::test
