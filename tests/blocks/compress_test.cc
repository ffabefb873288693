#include "blocks/compress.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/parallel.h"
#include "image/half.h"
#include "kernels/simd.h"
#include "support/paths.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using enum Format;

std::vector<Format> BlockFormats() { return {kBc1, kBc3, kBc4, kBc5, kBc6h, kBc7, kAstc4x4, kAstc6x6}; }

constexpr Quality kQualities[] = {Quality::kFast, Quality::kDefault, Quality::kBest};

// Gradients, edges and grain. The top half is opaque, then comes soft alpha, then none.
Texture Picture(Format format, int width, int height) {
  std::mt19937 random(7);
  return PaintTexture({.format = PlainFormatFor(format), .shape = {width, height}}, [&](int x, int y) {
    const auto wave = [&](double along, double down) {
      return static_cast<float>(0.4 + 0.3 * std::sin(x * along + y * down));
    };
    const auto grain = [&] { return static_cast<float>(random() % 4) / 255; };
    const float edge = (x + 2 * y) % 23 < 9 ? 0.2F : 0;
    const float alpha = y < height / 2 ? 1 : y < height * 3 / 4 ? wave(0.1, 0.1) : 0;
    return Rgba{wave(0.05, 0.02) + edge + grain(), wave(0.01, 0.07) + grain(),
                wave(0.03, 0.03) + edge + grain(), alpha};
  });
}

CompressResult Compressed(const Texture& plain, Format format, Quality quality = Quality::kDefault) {
  return Compress(plain, {format, quality});
}

Image Decoded(const Texture& texture) { return std::move(DecodeLevels(Ktx2File(texture))[0]); }

Image RoundTrip(const Texture& plain, Format format, Quality quality = Quality::kDefault) {
  return Decoded(Compressed(plain, format, quality).texture);
}

double PsnrByDefinition(const Image& source, const Image& decoded, Format format) {
  const int channels = InfoOf(format).channels;
  const auto mapped = [&](double value) { return format == kBc6h ? value / (1 + value) : value; };
  double sum = 0;
  for (int y = 0; y < source.height(); ++y) {
    for (int x = 0; x < source.width(); ++x) {
      for (int c = 0; c < channels; ++c)
        sum += std::pow(mapped(source.At(x, y)[c]) - mapped(decoded.At(x, y)[c]), 2);
    }
  }
  return -10 * std::log10(sum / (source.width() * source.height() * channels));
}

TEST(Compress, ReportsThePsnrOfTheFileAndGainsWithQuality) {
  for (const Format format : BlockFormats()) {
    const Texture plain = Picture(format, 53, 34);
    double before = 30;  // A wrong bit anywhere in a block costs far more than this allows.
    for (const Quality quality : kQualities) {
      const CompressResult result = Compressed(plain, format, quality);
      EXPECT_NEAR(result.psnr, PsnrByDefinition(LevelImage(plain), Decoded(result.texture), format), 1e-3)
          << Name(format);
      EXPECT_GT(result.psnr, before) << Name(format) << " " << Name(quality);
      EXPECT_EQ(result.mean_angle, std::nullopt);
      before = result.psnr;
    }
  }
}

TEST(Compress, Bc1aCutsAtTheCutoffAndFitsOnlyWhatIsVisible) {
  // Two colors that 5:6:5 holds, among hidden noise.
  const auto paint = [](int x, int y) {
    const float alpha = static_cast<float>((x * 7 + y * 3) % 10) / 9;
    return y >= 8         ? Rgba{1, 1, 1, 0}
           : alpha < 0.3F ? Rgba{0, static_cast<float>(x % 3) / 2, 0, alpha}
                          : Rgba{1, 0, static_cast<float>(x % 2), alpha};
  };
  const Texture plain = PaintTexture({.shape = {70, 12}}, paint);
  for (const Quality quality : kQualities) {
    const Image decoded =
        Decoded(Compress(plain, {.format = kBc1a, .quality = quality, .alpha_cutoff = 0.3}).texture);
    for (int i = 0; i < 70 * 12; ++i) {
      const Rgba source = paint(i % 70, i / 70);
      ASSERT_EQ(decoded.At(i % 70, i / 70), (source[3] < 0.3F ? Rgba{} : Rgba{1, 0, source[2], 1})) << i;
    }
  }
}

TEST(Compress, Bc2RoundsAlphaToFourBitsBesideTheColorsOfBc3) {
  const Texture plain = Picture(kBc2, 40, 24);
  const Image source = LevelImage(plain), decoded = RoundTrip(plain, kBc2);
  EXPECT_EQ(LargestDifference(decoded, RoundTrip(plain, kBc3), 3), 0);
  for (int i = 0; i < 40 * 24; ++i)
    ASSERT_FLOAT_EQ(decoded.At(i % 40, i / 40)[3], std::round(source.At(i % 40, i / 40)[3] * 15) / 15);
}

TEST(Compress, GivesTheSameBytesOnEveryInstructionSet) {
  for (const Format format : {kBc1, kBc3, kBc4, kBc5, kBc6h, kBc7}) {
    for (const Texture& plain :
         {Picture(format, 41, 26), NoiseTexture({.format = PlainFormatFor(format), .shape = {20, 12}})}) {
      for (const Quality quality : kQualities) {
        const Bytes expected = Ktx2File(Compress(plain, {format, quality, Simd::kScalar}).texture);
        for (const Simd simd : std::span(SupportedSimd()).subspan(1)) {
          EXPECT_EQ(Ktx2File(Compress(plain, {format, quality, simd}).texture), expected)
              << Name(format) << " " << Name(simd);
        }
      }
    }
  }
}

TEST(Compress, GivesTheSameBytesOnAnyThreadCount) {
  for (const Format format : {kBc7, kAstc4x4}) {
    const Texture plain = Picture(format, 200, 170);
    CompressResult one, many;
    WithThreads(1, [&] { one = Compressed(plain, format, Quality::kFast); });
    WithThreads(3, [&] { many = Compressed(plain, format, Quality::kFast); });
    EXPECT_EQ(Ktx2File(one.texture), Ktx2File(many.texture));
    EXPECT_EQ(one.psnr, many.psnr);
  }
}

TEST(Compress, KeepsOpaqueAndClearBlocksExactlySo) {
  std::mt19937 random(3);
  const auto next = [&] { return static_cast<float>(random() % 256) / 255; };
  const Texture noise = PaintTexture({.shape = {48, 24}}, [&](int, int y) {
    return Rgba{next(), next(), next(), y < 12 ? 1.0F : 0.0F};
  });
  for (const Format format : {kBc1, kBc3, kBc7, kAstc4x4, kAstc6x6}) {
    for (const Quality quality : kQualities) {
      // As DDS, where BC1 has transparent texels.
      const Texture texture = Compressed(noise, format, quality).texture;
      const Image decoded = format == kBc1 ? DecodeDds(DdsFile(texture), {}).pixels : Decoded(texture);
      for (int i = 0; i < 48 * 24; ++i) {
        ASSERT_EQ(decoded.At(i % 48, i / 48)[3], i / 48 < 12 || format == kBc1 ? 1 : 0) << Name(format);
      }
    }
  }
}

TEST(Compress, KeepsAHardCutoutExactly) {
  std::mt19937 random(4);
  const auto next = [&] { return static_cast<float>(random() % 256) / 255; };
  const Texture plain = PaintTexture({.shape = {32, 32}}, [&](int x, int y) {
    return Rgba{next(), next(), next(), (x + 2 * y) % 11 < 5 ? 1.0F : 0.0F};
  });
  const Image source = LevelImage(plain);
  for (const Format format : {kBc3, kBc7}) {
    for (const Quality quality : kQualities) {
      const Image decoded = RoundTrip(plain, format, quality);
      for (int i = 0; i < 32 * 32; ++i)
        ASSERT_EQ(decoded.At(i % 32, i / 32)[3], source.At(i % 32, i / 32)[3]) << Name(format);
    }
  }
}

TEST(Compress, KeepsFlatBlocks) {
  const Texture flat = PaintTexture({.shape = {256 * 4, 8}}, [](int x, int y) {
    const auto code = [&](int factor) { return static_cast<float>(x / 4 * factor % 256) / 255; };
    return Rgba{code(1), code(7), code(255), y < 4 ? 1 : code(3)};
  });
  for (const Quality quality : kQualities) {
    for (const Format format : {kBc4, kBc5, kBc7})
      EXPECT_EQ(Compressed(flat, format, quality).psnr, kExactPsnr) << Name(format);
    EXPECT_LE(LargestDifference(LevelImage(flat), RoundTrip(flat, kBc3, quality)) * 255, 2.01);
  }
}

TEST(Compress, Bc6hKeepsEveryFlatHalf) {
  const Texture flat = PaintTexture({.format = kF16, .shape = {4 * 128, 4 * 83}}, [](int x, int y) {
    const auto half = [&](int c) {
      return HalfToFloat(static_cast<uint16_t>(std::min(3 * (y / 4 * 128 + x / 4) + c, 0x7BFF)));
    };
    return Rgba{half(0), half(1), half(2), 1};
  });
  EXPECT_EQ(LargestDifference(LevelImage(flat), RoundTrip(flat, kBc6h, Quality::kFast)), 0);
}

TEST(Compress, Bc6hRepairsWhatItCannotHold) {
  const Texture bad = PaintTexture({.format = kF16}, [](int, int) { return Rgba{NAN, -3, INFINITY, 1}; });
  EXPECT_EQ(RoundTrip(bad, kBc6h).At(0, 0), (Rgba{0, 0, kMaxHalf, 1}));
}

TEST(Compress, KeepsTheLimitsOfACutoutAlpha) {
  const Texture plain = PaintTexture({.shape = {4, 4}}, [](int x, int) {
    return Rgba{1, 1, 1, x == 0 ? 0 : x == 3 ? 1 : 0.3F * static_cast<float>(x)};
  });
  const Image decoded = RoundTrip(plain, kBc3);
  EXPECT_EQ(LargestDifference(LevelImage(plain), decoded), 0);
}

TEST(Compress, EdgeBlocksRepeatTheLastTexels) {
  for (const Format format : BlockFormats()) {
    const FormatInfo& info = InfoOf(format);
    const Texture odd = NoiseTexture({.format = PlainFormatFor(format), .shape = {7, 5}});
    const Image image = LevelImage(odd);
    const Texture padded = PaintTexture(
        {.format = odd.info.format, .shape = {RoundUp(7, info.block_width), RoundUp(5, info.block_height)}},
        [&](int x, int y) { return image.At(std::min(x, 6), std::min(y, 4)); });
    EXPECT_EQ(AsText(Compressed(odd, format).texture.levels[0].view()),
              AsText(Compressed(padded, format).texture.levels[0].view()));
  }
}

TEST(Compress, KeepsPicturesAndLevelsApart) {
  // One gray for each row of the stack, so that a block that strays into the next picture shows.
  const TextureInfo info{.channels = 1, .shape = {.width = 6, .height = 2, .layers = 3}, .levels = 3};
  const Texture plain = PaintTexture(info, [](int, int y) { return Rgba{static_cast<float>(y) / 5}; });
  for (const Format format : {kBc4, kBc7}) {
    const std::vector<Image> levels = DecodeLevels(Ktx2File(Compressed(plain, format).texture));
    for (int level = 0; level < 3; ++level)
      EXPECT_LE(LargestDifference(LevelImage(plain, level), levels.at(level)) * 255, 1.01);
  }
}

TEST(Compress, ReportsTheMeanAngleOfNormals) {
  const Texture plain = PaintTexture({.shape = {30, 30}, .role = Role::kNormal}, [](int x, int y) {
    const auto nx = static_cast<float>(0.6 * std::sin(x * y * 0.05)),
               ny = static_cast<float>(0.6 * std::cos(x + y * 0.3));
    return Rgba{nx / 2 + 0.5F, ny / 2 + 0.5F, std::sqrt(1 - nx * nx - ny * ny) / 2 + 0.5F, 1};
  });
  for (const Format format : {kBc5, kBc7}) {
    const auto normal = [&](const Rgba& texel) {
      const double x = texel[0] * 2.0 - 1, y = texel[1] * 2.0 - 1;
      return Vector3{x, y, format == kBc5 ? std::sqrt(std::max(1 - x * x - y * y, 0.0)) : texel[2] * 2.0 - 1};
    };
    const auto dot = [](const Vector3& a, const Vector3& b) {
      return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    };
    const CompressResult result = Compressed(plain, format);
    const Image source = LevelImage(plain), decoded = Decoded(result.texture);
    double radians = 0;
    for (int i = 0; i < 900; ++i) {
      const Vector3 a = normal(source.At(i % 30, i / 30)), b = normal(decoded.At(i % 30, i / 30));
      radians += std::acos(std::min(dot(a, b) / std::sqrt(dot(a, a) * dot(b, b)), 1.0));
    }
    EXPECT_NEAR(result.mean_angle.value(), radians / 900 * 180 / std::acos(-1), 1e-3) << Name(format);
  }
}

// bc7enc -u1 reaches 49.28 dB on this picture.
TEST(Compress, Bc7KeepsItsQualityOnARealTexture) {
  REQUIRE_SHARED_DATA();
  const Image image = DecodeImage(ReadBytes(SharedData("bench/door_reactor_albedo.png")), ".png", {}).pixels;
  // Every eighth block in each direction stands for the whole.
  const Texture plain = PaintTexture(
      {.shape = {256, 256}}, [&](int x, int y) { return image.At(x / 4 * 32 + x % 4, y / 4 * 32 + y % 4); });
  EXPECT_GT(Compressed(plain, kBc7).psnr, 49.28);
}

}  // namespace
}  // namespace lintex::test
