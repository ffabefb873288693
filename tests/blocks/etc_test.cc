// The encoders of ETC2 and EAC. Mesa and Chromium vouch for the decoder that judges them here.
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <utility>

#include "blocks/compress.h"
#include "blocks/etc/block.h"
#include "blocks/etc/decode.h"
#include "blocks/etc/encode.h"
#include "blocks/etc/tables.h"
#include "kernels/simd.h"
#include "support/paths.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

namespace etc = blocks::etc;
using blocks::ByteBlock;

constexpr Quality kEtcQualities[] = {Quality::kFast, Quality::kDefault, Quality::kBest};

etc::ColorBlock RandomEtcBlock(etc::Mode mode, std::mt19937& random) {
  const auto below = [&](int end) { return static_cast<int>(random() % end); };
  etc::ColorBlock block = {.mode = mode,
                           .tables = {below(8), below(8)},
                           .is_flipped = below(2) == 1,
                           .indices = static_cast<uint32_t>(random())};
  for (int c = 0; c < 3; ++c) {
    for (auto& color : block.colors) color[c] = below(mode != etc::Mode::kPlanar ? 16 : c == 1 ? 128 : 64);
    if (mode != etc::Mode::kDifferential) continue;
    block.colors[0][c] = below(32);
    block.colors[1][c] = std::clamp(block.colors[0][c] + below(8) - 4, 0, 31);
  }
  if (block.colors[0] == block.colors[1]) block.tables[0] |= 1;
  return block;
}

// By the formulas of the specification.
int EtcTexelByDefinition(const etc::ColorBlock& block, int x, int y, int c) {
  const int at = 4 * x + y,
            index = static_cast<int>((block.indices >> (16 + at) & 1) * 2 + (block.indices >> at & 1));
  const auto color = [&](int which, int bits) { return blocks::ExpandToByte(block.colors[which][c], bits); };
  const int distance = etc::kDistances[block.tables[0]];
  if (block.mode == etc::Mode::kT) return index == 0 ? color(0, 4) : color(1, 4) + (2 - index) * distance;
  if (block.mode == etc::Mode::kH) return color(index / 2, 4) + (index % 2 == 0 ? distance : -distance);
  if (block.mode == etc::Mode::kPlanar) {
    const int bits = c == 1 ? 7 : 6, origin = color(0, bits);
    return (x * (color(1, bits) - origin) + y * (color(2, bits) - origin) + 4 * origin + 2) >> 2;
  }
  const int half = (block.is_flipped ? y : x) / 2;
  const int shade = etc::kModifiers[block.tables[half]][2 + index % 2];
  return color(half, block.mode == etc::Mode::kIndividual ? 4 : 5) + (index < 2 ? shade : -shade);
}

ByteBlock DecodedEtcBlock(const etc::ColorBlock& block) {
  std::array<uint8_t, 8> bits{};
  etc::Pack(block, bits.data());
  return etc::DecodeRgb(bits.data());
}

constexpr etc::Mode kEtcModes[] = {etc::Mode::kIndividual, etc::Mode::kDifferential, etc::Mode::kT,
                                   etc::Mode::kH, etc::Mode::kPlanar};

TEST(Etc2, PacksTheFieldsOfEveryMode) {
  std::mt19937 random(1);
  for (const etc::Mode mode : kEtcModes) {
    for (int trial = 0; trial < 1000; ++trial) {
      const etc::ColorBlock block = RandomEtcBlock(mode, random);
      const ByteBlock texels = DecodedEtcBlock(block);
      for (int i = 0; i < 48; ++i)
        ASSERT_EQ(texels[i / 3][i % 3],
                  std::clamp(EtcTexelByDefinition(block, i / 3 % 4, i / 12, i % 3), 0, 255));
    }
  }
}

// No other mode holds such blocks, so each mode's search must work for this.
TEST(Etc2, FindsMostBlocksOfEachModeAgain) {
  std::mt19937 random(2);
  for (const etc::Mode mode : kEtcModes) {
    std::vector<ByteBlock> sources(100);
    for (ByteBlock& source : sources) source = DecodedEtcBlock(RandomEtcBlock(mode, random));
    Bytes bits(8 * sources.size());
    etc::EncodeEtc2(sources, etc::Alpha::kNone, Quality::kBest, Simd::kAuto, bits.data());
    int found = 0;
    for (size_t i = 0; i < sources.size(); ++i) found += etc::DecodeRgb(&bits[8 * i]) == sources[i] ? 1 : 0;
    EXPECT_GT(found, 50) << static_cast<int>(mode);
  }
}

// Slopes, edges between hues, and grain. The lower half has soft alpha.
Texture EtcPicture(Format format) {
  std::mt19937 random(3);
  return PaintTexture({.format = PlainFormatFor(format), .shape = {45, 30}}, [&](int x, int y) {
    const auto wave = [&](double along, double down) {
      return static_cast<float>(0.4 + 0.3 * std::sin(x * along + y * down) +
                                static_cast<double>(random() % 900) / 65535);
    };
    const float edge = (x + 2 * y) % 23 < 9 ? 0.2F : 0;
    return Rgba{wave(0.05, 0.02) + edge, wave(0.01, 0.07), wave(0.03, 0.03), y < 15 ? 1 : wave(0.2, 0.1)};
  });
}

Image DecodedEtc(const Texture& texture) { return DecodeKtx2(Ktx2File(texture), {}).pixels; }

TEST(Etc2, ReportsThePsnrOfTheFileAndGainsWithQuality) {
  for (const Format format : {Format::kEtc2, Format::kEacR11, Format::kEacRg11}) {
    const Texture plain = EtcPicture(format);
    const Image source = LevelImage(plain);
    const int channels = InfoOf(format).channels;
    double before = 33;
    for (const Quality quality : kEtcQualities) {
      const CompressResult result = Compress(plain, {format, quality});
      const Image decoded = DecodedEtc(result.texture);
      double sum = 0;
      for (int i = 0; i < 45 * 30; ++i) {
        for (int c = 0; c < channels; ++c)
          sum += std::pow(source.At(i % 45, i / 45)[c] - decoded.At(i % 45, i / 45)[c], 2);
      }
      EXPECT_NEAR(result.psnr, -10 * std::log10(sum / (45 * 30 * channels)), 1e-3) << Name(format);
      EXPECT_GT(result.psnr, std::exchange(before, result.psnr)) << Name(format) << " " << Name(quality);
    }
  }
}

TEST(Etc2, GivesTheSameBytesOnEveryInstructionSet) {
  for (const Format format : {Format::kEtc2, Format::kEtc2a1, Format::kEacRg11}) {
    for (const Texture& plain :
         {EtcPicture(format), NoiseTexture({.format = PlainFormatFor(format), .shape = {20, 12}})}) {
      for (const Quality quality : kEtcQualities) {
        const Bytes expected = Ktx2File(Compress(plain, {format, quality, Simd::kScalar}).texture);
        for (const Simd simd : std::span(SupportedSimd()).subspan(1))
          EXPECT_EQ(Ktx2File(Compress(plain, {format, quality, simd}).texture), expected)
              << Name(format) << " " << Name(simd);
      }
    }
  }
}

TEST(Etc2, KeepsCutoutsAndFlatAlphaExactly) {
  std::mt19937 random(4);
  const auto next = [&] { return static_cast<float>(random() % 256) / 255; };
  const Texture plain = PaintTexture({.shape = {64, 80}}, [&](int x, int y) {
    const int block = y / 4 * 16 + x / 4;
    return Rgba{next(), next(), next(), block < 256 ? static_cast<float>(block) / 255 : std::round(next())};
  });
  const Image source = LevelImage(plain);
  for (const Quality quality : kEtcQualities) {
    const Image full = DecodedEtc(Compress(plain, {Format::kEtc2, quality}).texture);
    const Image cut = DecodedEtc(
        Compress(plain, {.format = Format::kEtc2a1, .quality = quality, .alpha_cutoff = 0.3}).texture);
    for (int i = 0; i < 64 * 80; ++i) {
      const float alpha = source.At(i % 64, i / 64)[3];
      ASSERT_EQ(full.At(i % 64, i / 64)[3], alpha) << i;
      ASSERT_EQ(cut.At(i % 64, i / 64)[3], alpha < 0.3F ? 0 : 1) << i;
    }
  }
}

TEST(Etc2, FitsOnlyTheVisibleTexelsOfACutout) {
  // Two colors that the T mode holds, among hidden noise.
  const auto paint = [](int x, int y) {
    if ((x * 7 + y * 3) % 5 < 2) return Rgba{0, static_cast<float>(x % 3) / 2, 0.5F, 0};
    return x % 2 == 0 ? Rgba{0.2F, 0, 0.8F, 1} : Rgba{1, 1, 1, 1};
  };
  const Texture plain = PaintTexture({.shape = {40, 12}}, paint);
  const Image source = LevelImage(plain), decoded = DecodedEtc(Compress(plain, {Format::kEtc2a1}).texture);
  for (int i = 0; i < 40 * 12; ++i) {
    const Rgba texel = source.At(i % 40, i / 40);
    ASSERT_EQ(decoded.At(i % 40, i / 40), texel[3] == 0 ? Rgba{} : texel) << i;
  }
}

TEST(Eac, KeepsEveryFlatValueOfElevenBits) {
  const Texture plain =
      PaintTexture({.format = Format::kU16, .channels = 1, .shape = {256, 128}}, [](int x, int y) {
        const int code = y / 4 * 64 + x / 4;
        return Rgba{static_cast<float>(code << 5 | code >> 6) / 65535};
      });
  for (const Quality quality : kEtcQualities)
    EXPECT_EQ(Compress(plain, {Format::kEacR11, quality}).psnr, kExactPsnr);
}

// Over every base, multiplier and table.
double LeastEacError(const blocks::WordBlock& block) {
  double least = INFINITY;
  for (int fields = 0; fields < 1 << 16; ++fields) {
    const int base = fields & 255, factor = std::max(8 * (fields >> 8 & 15), 1);
    double sum = 0;
    for (int i = 0; i < 16 && sum < least; ++i) {
      double miss = INFINITY;
      for (int index = 0; index < 8; ++index) {
        const int code = std::clamp(8 * base + 4 + factor * etc::EacModifier(fields >> 12, index), 0, 2047);
        miss = std::min(miss, std::abs(code / 2047.0 - block[i][0] / 65535.0));
      }
      sum += miss * miss;
    }
    least = std::min(least, sum);
  }
  return least;
}

TEST(Eac, ComesNearAnExhaustiveSearch) {
  std::mt19937 random(5);
  double decibels = 0;
  constexpr int kBlocks = 7;
  for (int trial = 0; trial < kBlocks; ++trial) {
    const unsigned range = 65535 >> trial, low = static_cast<unsigned>(random() % (65536 - range));
    blocks::WordBlock block{};
    for (auto& texel : block) texel[0] = static_cast<uint16_t>(low + random() % range);
    std::array<uint8_t, 8> bits{};
    etc::EncodeEac({&block, 1}, 1, Quality::kBest, Simd::kAuto, bits.data());
    const blocks::WordBlock decoded = etc::DecodeEac(bits.data(), 1);
    double sum = 0;
    for (int i = 0; i < 16; ++i) sum += std::pow((decoded[i][0] - block[i][0]) / 65535.0, 2);
    decibels += 10 * std::log10(sum / LeastEacError(block)) / kBlocks;
  }
  EXPECT_LT(decibels, 0.3);
}

TEST(Etc2, IsDescribedAsInTheFilesOfKhronos) {
  REQUIRE_SHARED_DATA();
  const auto descriptor = [](ByteView file) {
    const ByteView bytes = Slice(file, ReadLittle<uint32_t>(file, 48), ReadLittle<uint32_t>(file, 52));
    return Bytes(bytes.begin(), bytes.end());
  };
  const std::pair<std::string_view, TextureInfo> cases[] = {
      {"RGB8_ETC2_128x128", {.format = Format::kEtc2, .channels = 3}},
      {"SRGB8_ALPHA8_ETC2_EAC_128x128", {.format = Format::kEtc2, .transfer = kSrgb}},
      {"SRGB8_PUNCHTHROUGH_ALPHA1_ETC2_128x128", {.format = Format::kEtc2a1, .transfer = kSrgb}},
      {"R11_EAC_64x32", {.format = Format::kEacR11}},
      {"RG11_EAC_64x32", {.format = Format::kEacRg11}}};
  for (auto [name, info] : cases) {
    info.primaries = Primaries::kBt709;
    EXPECT_EQ(descriptor(Ktx2File(NoiseTexture(info))),
              descriptor(ReadBytes(SharedData(fmt::format("basis/output_compressed_{}.ktx2", name)))))
        << name;
  }
}

}  // namespace
}  // namespace lintex::test
