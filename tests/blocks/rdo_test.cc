// Rate-distortion optimization of BC1 to BC7.
#include <gtest/gtest.h>
#include <zstd.h>

#include <cmath>
#include <cstring>
#include <random>

#include "base/parallel.h"
#include "blocks/compress.h"
#include "blocks/encoders.h"
#include "blocks/rdo/kernels.h"
#include "kernels/simd.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr Format kRdoFormats[] = {Format::kBc1, Format::kBc1a, Format::kBc2,  Format::kBc3,
                                  Format::kBc4, Format::kBc5,  Format::kBc6h, Format::kBc7};

// Slow waves under grain, as on stone. Alpha is opaque, then soft, then a cutout.
Texture Stone(Format format, int side) {
  std::mt19937 random(11);
  return PaintTexture({.format = PlainFormatFor(format), .shape = {side, side}}, [&](int x, int y) {
    const auto grain = static_cast<float>(random() % 9) / 255;
    const auto wave = [&](double along) {
      return static_cast<float>(0.45 + 0.05 * std::sin(x * along + y * 0.05)) + grain;
    };
    const float alpha = y < side * 3 / 4   ? 1
                        : y < side * 7 / 8 ? wave(0.2)
                                           : static_cast<float>((x + y) / 5 % 2);
    return Rgba{wave(0.11), wave(0.1) - 0.1F, wave(0.09) - 0.2F, alpha};
  });
}

size_t DeflatedSize(const Texture& texture) {
  const Buffer& level = texture.levels[0];
  Bytes deflated(ZSTD_compressBound(level.size()));
  return ZSTD_compress(deflated.data(), deflated.size(), level.data(), level.size(), 19);
}

std::string BlocksAsText(const CompressResult& result) {
  return std::string(AsText(result.texture.levels[0].view()));
}

TEST(Rdo, TradesErrorForSizeInEveryBcFormat) {
  for (const Format format : kRdoFormats) {
    ASSERT_TRUE(blocks::EncoderOf(format).takes_rdo);
    EXPECT_FALSE(blocks::EncoderOf(format).rdo_implies_zstd);
    const Texture plain = Stone(format, 96);
    const CompressResult without = Compress(plain, {.format = format});
    const CompressResult some = Compress(plain, {.format = format, .rdo = 1});
    const CompressResult much = Compress(plain, {.format = format, .rdo = 4});
    EXPECT_LE(DeflatedSize(some.texture), DeflatedSize(without.texture)) << Name(format);
    EXPECT_LT(DeflatedSize(much.texture), DeflatedSize(some.texture) * 95 / 100) << Name(format);
    EXPECT_GT(some.psnr, std::min(without.psnr - 3, 45.0)) << Name(format);
    EXPECT_GT(much.psnr, 36) << Name(format);
    if (format == Format::kBc1a) continue;  // Its cutoff is not counted as error.
    Visibility stored;
    for (int c = InfoOf(format).channels; c < 4; ++c) stored.channels[c] = false;
    EXPECT_NEAR(much.psnr, MeasureVisibleError(plain, Decompress(much.texture), stored).psnr, 1e-3)
        << Name(format);
  }
}

TEST(Rdo, KeepsCutoutsAndOpaqueBlocksExactAtAnyLambda) {
  const Texture plain = Stone(Format::kBc7, 64);
  const Image source = LevelImage(plain);
  for (const Format format : {Format::kBc1, Format::kBc1a, Format::kBc2, Format::kBc3, Format::kBc7}) {
    const EncodeSettings settings = {.format = format, .rdo = 100, .visibility = {.alpha_is_opacity = true}};
    const Image decoded = LevelImage(Decompress(Compress(plain, settings).texture));
    for (int i = 0; i < 64 * 64; ++i) {
      const float alpha = format == Format::kBc1 ? 1 : source.At(i % 64, i / 64)[3];
      if (alpha != 0 && alpha != 1) continue;
      ASSERT_EQ(decoded.At(i % 64, i / 64)[3], alpha) << Name(format) << " " << i;
    }
  }
}

TEST(Rdo, LeavesAGradientSmooth) {
  const Texture sky = PaintTexture({.shape = {96, 96}}, [](int x, int y) {
    const auto glow = static_cast<float>(std::exp(-std::hypot(x - 30, y - 20) / 100));
    return Rgba{0.2F + 0.4F * glow, 0.3F + 0.3F * glow, 0.7F + 0.1F * glow, 1};
  });
  for (const Format format : {Format::kBc4, Format::kBc7}) {
    const Image decoded = LevelImage(Decompress(Compress(sky, {.format = format, .rdo = 4}).texture));
    EXPECT_LE(LargestDifference(LevelImage(sky), decoded, InfoOf(format).channels) * 255, 3.01)
        << Name(format);
  }
}

TEST(Rdo, GivesTheSameBytesOnEveryInstructionSet) {
  for (const Format format : kRdoFormats) {
    // With more blocks than the fast search remembers.
    const Texture plain = Stone(format, 70);
    EncodeSettings settings = {format, Quality::kFast, Simd::kScalar, 2};
    const std::string expected = BlocksAsText(Compress(plain, settings));
    for (const Simd simd : std::span(SupportedSimd()).subspan(1)) {
      settings.simd = simd;
      EXPECT_TRUE(BlocksAsText(Compress(plain, settings)) == expected) << Name(format) << " " << Name(simd);
    }
  }
}

TEST(Rdo, GivesTheSameBytesInStripsAndOnAnyThreadCount) {
  constexpr int kWidth = 4100;
  const EncodeSettings settings = {
      .format = Format::kBc3, .quality = Quality::kFast, .rdo = 2, .visibility = {.alpha_is_opacity = true}};
  const int rows = blocks::StripRows(settings, kWidth);
  // Mostly clear, which is quick. The rest is noise whose alpha ends just where the first strip does.
  Texture plain({.shape = {kWidth, rows + 10}});
  std::memset(plain.levels[0].data(), 0, plain.levels[0].size());
  std::mt19937 random(2);
  for (int y = 0; y < rows + 10; ++y) {
    uint8_t* row = plain.levels[0].data() + y * plain.info.RowBytes(0);
    for (int i = 0; i < 4 * 60; ++i)
      row[i] = static_cast<uint8_t>(i % 4 < 3 ? 100 + random() % 16 : (y < rows) == (i < 4 * 30) ? 255 : 0);
  }
  CompressResult whole, threaded, joined;
  WithThreads(1, [&] { whole = Compress(plain, settings); });
  WithThreads(3, [&] { threaded = Compress(plain, settings); });
  std::string strips;
  for (const int top : {0, rows}) {
    Texture strip({.shape = {kWidth, top == 0 ? rows : 10}});
    std::memcpy(strip.levels[0].data(), plain.levels[0].data() + top * plain.info.RowBytes(0),
                strip.levels[0].size());
    const CompressResult result = Compress(strip, settings);
    strips += BlocksAsText(result);
    joined.error.Add(result.error);
  }
  SummarizeError(whole.texture.info, joined);
  EXPECT_TRUE(BlocksAsText(threaded) == BlocksAsText(whole));
  EXPECT_TRUE(strips == BlocksAsText(whole));
  EXPECT_NEAR(joined.visible.psnr, whole.visible.psnr, 1e-9);
  EXPECT_NEAR(joined.visible.worst_tile_psnr, whole.visible.worst_tile_psnr, 1e-9);
}

TEST(RdoKernels, MeasureErrorsAsDoublesDo) {
  using namespace blocks::rdo;
  std::mt19937 random(8);
  const auto code = [&] { return static_cast<float>(random() % 256); };
  Target target = {.channels = 4};
  Planes decoded;
  for (int i = 0; i < 64; ++i) {
    target.values[i / 16][i % 16] = code();
    target.weights[i / 16][i % 16] = code() / 255;
    decoded[i / 16][i % 16] = code();
  }
  Palette palette = {.count = 8, .count_apart = 4, .channel_apart = 1};
  for (uint8_t i = 0; i < 12; ++i)
    palette.shades[i] = {
        {code(), code(), code(), code()}, static_cast<uint16_t>(i % 8 == 0 ? 0xFFFF : random()), i};
  const auto error = [&](int c, int i, double value) {
    return std::pow(target.values[c][i] - value, 2) * target.weights[c][i];
  };
  double of_decoded = 0, of_palette = 0;
  IndexPlanes expected{};
  for (int i = 0; i < 16; ++i) {
    for (int c = 0; c < 4; ++c) of_decoded += error(c, i, decoded[c][i]);
    std::array<double, 2> least = {1e30, 1e30};
    for (const Shade& shade : std::span(palette.shades).first(12)) {
      const auto miss = [&](int c) { return error(c, i, shade.color[c]); };
      const int plane = shade.index / 8;
      const double sum = plane == 1 ? miss(1) : miss(0) + miss(2) + miss(3);
      if ((shade.texels >> i & 1) != 0 && sum < least[plane])
        least[plane] = sum, expected[plane][i] = shade.index;
    }
    of_palette += least[0] + least[1];
  }
  for (const Simd simd : SupportedSimd()) {
    IndexPlanes indices;
    EXPECT_NEAR(KernelsFor(simd).error_of(target, decoded), of_decoded, of_decoded * 1e-6);
    EXPECT_NEAR(KernelsFor(simd).fit_palette(target, palette, &indices), of_palette, of_palette * 1e-6);
    EXPECT_EQ(indices, expected) << Name(simd);
  }
}

TEST(RdoKernels, FindTheNearestRowsAsDoublesDo) {
  using namespace blocks::rdo;
  constexpr size_t kGroups = 5, kFeatures = 4;
  std::mt19937 random(9);
  std::vector<float> rows(kGroups * (kFeatures + 1) * kGroup);
  for (float& number : rows) number = static_cast<float>(random() % 100);
  const std::array<float, kFeatures> wanted = {10, 70, 40, 55};
  const Query query = {.features = wanted, .scale = 0.01F, .position = 100, .lambda = 2};
  const auto cost = [&](size_t group, size_t place) {
    const float* row = &rows[group * (kFeatures + 1) * kGroup + place];
    double sum = query.lambda * std::log2(100.0 - row[kFeatures * kGroup]);
    for (size_t f = 0; f < kFeatures; ++f) sum += 0.01 * std::pow(row[f * kGroup] - wanted[f], 2);
    return sum;
  };
  const double slack = 0.09 * query.lambda;  // Of the rough logarithm.
  for (const Simd simd : SupportedSimd()) {
    const Shortlist list = KernelsFor(simd).find_nearest(rows.data(), kGroups, query);
    for (size_t place = 0; place < kGroup; ++place) {
      const double found = cost(static_cast<size_t>(list.groups[place]), place);
      EXPECT_NEAR(list.costs[place], found, slack) << Name(simd);
      for (size_t group = 0; group < kGroups; ++group) EXPECT_LE(found, cost(group, place) + slack);
    }
  }
}

}  // namespace
}  // namespace lintex::test
