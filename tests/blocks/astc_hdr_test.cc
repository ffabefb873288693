// The encoder of HDR ASTC.
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <utility>

#include "blocks/astc/block.h"
#include "blocks/astc_hdr/fields.h"
#include "blocks/astc_hdr/quantize.h"
#include "blocks/compress.h"
#include "image/half.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr Format kHdrAstcFormats[] = {Format::kAstc4x4Hdr, Format::kAstc6x6Hdr};

// Light over 20 stops, with edges between hues and grain. Bands of 12 rows are in color, in gray, with alpha
// up to 1, and with alpha past it.
Texture HdrPicture(int height) {
  std::mt19937 random(1);
  return PaintTexture({.format = Format::kF16, .shape = {72, height}}, [&](int x, int y) {
    const auto light = [&](double stops) {
      return static_cast<float>(std::exp2(x / 3.6 - 10 + stops + static_cast<double>(random() % 100) / 2000));
    };
    const int area = (x + 2 * y) % 23 / 8;
    const float red = light(area == 0 ? 1 : 0),
                wave = 0.5F + 0.4F * static_cast<float>(std::sin(0.1 * (x + y)));
    if (y / 12 == 1) return Rgba{red, red, red, 1};
    return Rgba{red, light(area == 1 ? 0.5 : 0), light(0.3 * std::sin(y)),
                y < 24   ? 1
                : y < 36 ? wave
                         : 2 + wave};
  });
}

Image DecodedHdr(const Texture& texture) { return DecodeKtx2(Ktx2File(texture), {}).pixels; }

// The root mean square over some rows and channels, in stops.
double ErrorInStops(const Image& a, const Image& b, int top, int bottom, int first_channel,
                    int last_channel) {
  double sum = 0;
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < a.width(); ++x) {
      for (int c = first_channel; c <= last_channel; ++c)
        sum += std::pow(std::log2(a.At(x, y)[c] / b.At(x, y)[c]), 2);
    }
  }
  return std::sqrt(sum / ((bottom - top) * a.width() * (last_channel - first_channel + 1)));
}

// A wrong bit in any field of any form would move an endpoint by far more.
TEST(HdrAstc, EndpointsComeWithinAFewStepsInEveryRange) {
  using blocks::astc::EndpointMode;
  namespace hdr = blocks::astc_hdr;
  std::mt19937 random(2);
  const auto up_to = [&](int most) { return static_cast<float>(random() % (16 * most)) / 16; };
  for (int trial = 0; trial < 4000; ++trial) {
    const EndpointMode mode = std::array{EndpointMode::kHdrGrayWide, EndpointMode::kHdrGrayNarrow,
                                         EndpointMode::kHdrRgbScale, EndpointMode::kHdrRgb}[trial % 4];
    const bool is_gray = trial % 4 < 2;
    const int reach = mode == EndpointMode::kHdrGrayNarrow ? 100 : 4 << random() % 9;
    const float span = up_to(reach), middle = 2100 + up_to(700);
    hdr::Line line;
    for (int c = 0; c < 3; ++c) {
      line.ends[1][c] = middle + (is_gray ? 0 : up_to(reach));
      line.ends[0][c] = line.ends[1][c] - span - (mode == EndpointMode::kHdrRgb ? up_to(reach) / 2 : 0);
    }
    const auto first = static_cast<unsigned>(hdr::kCoarsestEndpoints);
    const auto range = static_cast<blocks::astc::Range>(first + random() % (blocks::astc::kRanges - first));
    const hdr::StoredLine stored = hdr::Quantize(line, mode, range);
    for (int i = 0; i < blocks::astc::ValuesOf(mode); ++i)
      ASSERT_EQ(blocks::astc::EndpointQuantizer(range).Nearest(stored.values[i]), stored.values[i]) << trial;
    const float step =
        hdr::StepNear(line.ends, mode) * 256 / static_cast<float>(blocks::astc::LevelsOf(range));
    for (int i = 0; i < 6; ++i)
      ASSERT_NEAR(stored.ends[i / 3][i % 3], line.ends[i / 3][i % 3], 3 * step) << trial;
  }
}

TEST(HdrAstc, KeepsLightGrayAndAlphaAndGainsWithQuality) {
  const Texture plain = HdrPicture(48);
  const Image source = LevelImage(plain);
  for (const Format format : kHdrAstcFormats) {
    double before = format == Format::kAstc4x4Hdr ? 0.15 : 0.25;
    for (const Quality quality : {Quality::kFast, Quality::kDefault, Quality::kBest}) {
      const Image decoded = DecodedHdr(Compress(plain, {format, quality}).texture);
      const double error = ErrorInStops(source, decoded, 0, 48, 0, 2);
      EXPECT_LT(error, std::exchange(before, error)) << Name(format) << " " << Name(quality);
      EXPECT_EQ(ErrorInStops(source, decoded, 0, 24, 3, 3), 0);
      EXPECT_LT(ErrorInStops(source, decoded, 24, 36, 3, 3), 0.25);
      EXPECT_LT(ErrorInStops(source, decoded, 36, 48, 3, 3), 0.1);
      for (int i = 12 * 72; i < 24 * 72; ++i) {
        const Rgba texel = decoded.At(i % 72, i / 72);
        ASSERT_TRUE(texel[0] == texel[1] && texel[1] == texel[2]) << i;
      }
    }
  }
}

TEST(HdrAstc, KeepsFlatBlocksExactlyAndRepairsWhatItCannotHold) {
  const auto paint = [](int x, int) {
    return x < 12 ? Rgba{0x1p-24F, 1234, 0.3F, 0.7F} : Rgba{NAN, -3, INFINITY, 1};
  };
  const Texture plain = PaintTexture({.format = Format::kF16, .shape = {24, 12}}, paint);
  for (const Format format : kHdrAstcFormats) {
    const Image decoded = DecodedHdr(Compress(plain, {format}).texture);
    EXPECT_EQ(decoded.At(0, 0), LevelImage(plain).At(0, 0));
    EXPECT_EQ(decoded.At(23, 11), (Rgba{0, 0, kMaxHalf, 1}));
  }
}

TEST(HdrAstc, KeepsAnEdgeBetweenTheSunAndBlack) {
  const auto paint = [](int x, int y) {
    return x + y < 14 ? Rgba{60000, 50000, 40000, 1} : Rgba{0, 0, 0, 1};
  };
  const Texture plain = PaintTexture({.format = Format::kF16, .shape = {12, 12}}, paint);
  for (const Format format : kHdrAstcFormats) {
    const Image decoded = DecodedHdr(Compress(plain, {format}).texture);
    for (int i = 0; i < 144 * 3; ++i) {
      const float wanted = paint(i / 3 % 12, i / 36)[i % 3];
      ASSERT_NEAR(decoded.At(i / 3 % 12, i / 36)[i % 3], wanted, 0.15 * wanted + 1e-4)
          << Name(format) << " " << i;
    }
  }
}

TEST(HdrAstc, AstcencDecodesOurBlocksAsWeDo) {
  REQUIRE_TOOL("astcenc");
  const TempDir dir;
  for (const Format format : kHdrAstcFormats) {
    for (const Texture& plain : {HdrPicture(48), NoiseTexture({.format = Format::kF16, .shape = {72, 48}})}) {
      const Texture texture = Compress(plain, {format}).texture;
      const auto side = static_cast<uint8_t>(InfoOf(format).block_width);
      Bytes file = {0x13, 0xAB, 0xA1, 0x5C, side, side, 1, 72, 0, 0, 48, 0, 0, 1, 0, 0};
      Append(file, texture.levels[0].view());
      dir.Write("a.astc", file);
      const RunResult run = RunTool(dir.path(), {"astcenc", "-dh", "a.astc", "a.ktx", "-j", "1"});
      ASSERT_EQ(run.exit_code, 0) << run.out;
      const Bytes ktx = ReadBytes(dir / "a.ktx");
      const Texture ours = Decompress(texture);
      const size_t bytes = ours.levels[0].size();
      EXPECT_TRUE(std::ranges::equal(Slice(ktx, ktx.size() - bytes, bytes), ours.levels[0].view()))
          << Name(format);
      EXPECT_TRUE(DecodeKtx2(Ktx2File(texture), {}).findings.empty()) << "no block is illegal";
    }
  }
}

}  // namespace
}  // namespace lintex::test
