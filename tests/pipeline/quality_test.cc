// --min-psnr and --smallest.
#include <gmock/gmock.h>

#include <cmath>

#include "codecs/decode.h"
#include "helper/reader_programs.h"
#include "image/enlarge.h"
#include "requests.h"

namespace lintex::test {
namespace {

SourceImage Painted(int width, int height, int channels, const std::function<Rgba(int x, int y)>& paint) {
  Image image(width, height, {SampleType::kU8, channels});
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) image.Set(x, y, paint(x, y));
  }
  return SourceOfImage(image);
}

// Two hues in each block, which ETC1S cannot hold and every format with two end colors can.
SourceImage RedAndBlueChecks() {
  return Painted(16, 16, 3, [](int x, int y) {
    return (x + y) % 2 == 0 ? Rgba{1, 0, 0, 1} : Rgba{0, 0, 1, 1};
  });
}

SourceImage OneColor(int side, int channels = 3) {
  return Painted(side, side, channels, [](int, int) { return Rgba{0.4F, 0.4F, 0.4F, 1}; });
}

SourceImage SoftWaves() {
  return Painted(128, 128, 3, [](int x, int y) {
    const float wave = std::cos(static_cast<float>(x) * 0.049F) * std::cos(static_cast<float>(y) * 0.049F);
    return Rgba{0.5F + 0.2F * wave, 0.4F + 0.2F * wave, 0.3F + 0.1F * wave, 1};
  });
}

// Of red, green and blue, from the definition, with the file's level 0 sampled bilinearly.
double PsnrOfFile(const Bytes& file, const Image& source) {
  const Image small = DecodeImage(file, "", {.helper = &ReaderPrograms()}).pixels;
  const auto at = [&](int x, int y) {
    return small.At(std::clamp(x, 0, small.width() - 1), std::clamp(y, 0, small.height() - 1));
  };
  double sum = 0;
  for (int y = 0; y < source.height(); ++y) {
    for (int x = 0; x < source.width(); ++x) {
      const double u = (x + 0.5) * small.width() / source.width() - 0.5;
      const double v = (y + 0.5) * small.height() / source.height() - 0.5;
      const int left = static_cast<int>(std::floor(u)), top = static_cast<int>(std::floor(v));
      for (int c = 0; c < 3; ++c) {
        const auto row = [&](int r) {
          return std::lerp(double{at(left, r)[c]}, double{at(left + 1, r)[c]}, u - left);
        };
        sum += std::pow(
            std::round(255 * std::lerp(row(top), row(top + 1), v - top)) / 255 - source.At(x, y)[c], 2);
      }
    }
  }
  return -10 * std::log10(sum / (3.0 * source.width() * source.height()) + 1e-10);
}

TEST(QualityFloor, RaisesAPresetOneStepWhereThatIsEnough) {
  const SourceImage source = RedAndBlueChecks();
  const CookedFile file = CookFile(RequestForImage(source, "preset=web"));
  EXPECT_EQ(file.report.format, Format::kUastc);
  ASSERT_EQ(file.report.findings.size(), 1U);
  EXPECT_EQ(file.report.findings[0].code, "format-raised");
  EXPECT_EQ(file.report.findings[0].level, Severity::kNote);
  EXPECT_GE(PsnrOfFile(file.bytes, source.pixels), 27);
  EXPECT_TRUE(file.bytes == CookFile(RequestForImage(source, "preset=web format=uastc")).bytes);
  EXPECT_EQ(CookFile(RequestForImage(source, "preset=web min-psnr=0")).report.format, Format::kEtc1s);
}

TEST(QualityFloor, EndsWithoutCompression) {
  const SourceImage noise = SourceOfImage(NoisyImage(16, 16, 3));
  for (const char* flags : {"preset=web", "preset=desktop", "preset=desktop rdo=2 role=data"}) {
    const CookedFile file = CookFile(RequestForImage(noise, flags));
    EXPECT_GE(PsnrOfFile(file.bytes, noise.pixels), 99) << flags;
    EXPECT_NE(file.Find("format-raised"), nullptr);
    EXPECT_EQ(file.Find("low-quality"), nullptr);
    EXPECT_FALSE(file.report.psnr);
  }
}

TEST(QualityFloor, TakesSmallerAstcBlocksAndSmallestLargerOnes) {
  // Each 4x4 square has one color of its own.
  const Image colors = NoisyImage(6, 6, 3);
  const SourceImage squares = Painted(24, 24, 3, [&](int x, int y) { return colors.At(x / 4, y / 4); });
  const CookedFile raised = CookFile(RequestForImage(squares, "preset=mobile quality=fast min-psnr=45"));
  EXPECT_EQ(raised.report.format, Format::kAstc4x4);
  EXPECT_GE(PsnrOfFile(raised.bytes, squares.pixels), 45);
  EXPECT_EQ(
      CookFile(RequestForImage(OneColor(24), "role=ui preset=mobile quality=fast smallest=44")).report.format,
      Format::kAstc12x12);
}

TEST(QualityFloor, KeepsAModelsTextureInBasisAndWarns) {
  CookRequest request = RequestForImage(SourceOfImage(NoisyImage(16, 16, 3)), "preset=web");
  request.is_in_gltf = true;
  const CookedFile file = CookFile(request);
  EXPECT_EQ(file.report.format, Format::kUastc);
  EXPECT_NE(file.Find("low-quality"), nullptr);
}

TEST(QualityFloor, ObeysANamedFormatWithAWarningWhoseFixWorks) {
  const SourceImage source = RedAndBlueChecks();
  const CookedFile file = CookFile(RequestForImage(source, "preset=web color-format=etc1s"));
  EXPECT_EQ(file.report.format, Format::kEtc1s);
  const Finding* warning = file.Find("low-quality");
  ASSERT_NE(warning, nullptr);
  EXPECT_EQ(warning->level, Severity::kWarning);
  EXPECT_NEAR(file.report.visible_psnr.value_or(0), PsnrOfFile(file.bytes, source.pixels), 0.01);
  const int accepted = std::stoi(warning->fix.substr(warning->fix.find("--min-psnr ") + 11));
  EXPECT_TRUE(CookFile(RequestForImage(source, fmt::format("format=etc1s min-psnr={}", accepted)))
                  .report.findings.empty());
}

TEST(QualityFloor, SeesABlotchThatTheMeanHides) {
  const SourceImage checks = RedAndBlueChecks();
  const SourceImage source = Painted(256, 256, 3, [&](int x, int y) {
    return x < 16 && y < 16 ? checks.pixels.At(x, y) : Rgba{0.5F, 0.5F, 0.5F, 1};
  });
  const CookedFile named = CookFile(RequestForImage(source, "format=etc1s mips=none"));
  EXPECT_GT(PsnrOfFile(named.bytes, source.pixels), 27);
  EXPECT_NE(named.Find("low-quality"), nullptr);
  EXPECT_EQ(CookFile(RequestForImage(source, "preset=web mips=none")).report.format, Format::kUastc);
}

TEST(QualityFloor, HoldsForATextureThatIsCompressedInStrips) {
  // Just over the size that is compressed whole. Only its last rows are hard.
  Image image(2048, 2052, {SampleType::kU8, 1});
  std::fill_n(image.Row(0), image.row_bytes() * 2052, 0);
  std::copy_n(NoisyImage(2048, 4, 1).Row(0), 2048 * 4, image.Row(2048));
  const CookedFile file = CookFile(
      RequestForImage(SourceOfImage(image), "role=data preset=desktop quality=fast mips=none min-psnr=50"));
  EXPECT_EQ(file.report.format, Format::kU8);
  EXPECT_TRUE(std::equal(image.Row(2048), image.Row(2048) + 2048 * 4, file.bytes.end() - 2048 * 4));
}

TEST(QualityFloor, HoldsForWebpAndJpeg) {
  const auto cook = [](const SourceImage& source, std::string_view flags) {
    CookRequest request = RequestForImage(source, flags);
    request.helper = &ReaderPrograms();
    return CookFile(request);
  };
  const SourceImage waves = SoftWaves(), checks = RedAndBlueChecks();
  for (const char* flags : {"container=webp", "container=jpeg"}) {
    const CookedFile file = cook(waves, flags);
    EXPECT_TRUE(file.report.findings.empty()) << flags;
    EXPECT_NEAR(file.report.visible_psnr.value_or(0), PsnrOfFile(file.bytes, waves.pixels), 0.01) << flags;
  }
  // Halved chroma makes the checks purple.
  const CookedFile raised = cook(checks, "container=webp");
  EXPECT_NE(raised.Find("format-raised"), nullptr);
  EXPECT_GE(PsnrOfFile(raised.bytes, checks.pixels), 27);
  for (const char* flags : {"container=webp quality=best", "container=webp sampling=exact"})
    EXPECT_GE(PsnrOfFile(cook(waves, flags).bytes, waves.pixels), 99) << flags;
  EXPECT_NE(cook(waves, "container=jpeg sampling=exact").Find("texels-changed"), nullptr);
}

TEST(Smallest, MakesOneBlockOfOneColor) {
  for (const char* preset : {"desktop", "web"}) {
    const SourceImage source = OneColor(64);
    const CookedFile file = CookFile(RequestForImage(source, fmt::format("preset={} smallest=44", preset)));
    EXPECT_EQ(std::pair(file.report.width, file.report.height), std::pair(4, 4));
    EXPECT_EQ(file.report.gpu_bytes, 3 * 8U);
    EXPECT_GE(PsnrOfFile(file.bytes, source.pixels), 44);
    EXPECT_NE(file.Find("made-smaller"), nullptr);
  }
}

TEST(Smallest, KeepsItsPromiseAndSavesMoreForLess) {
  const SourceImage source = SoftWaves();
  uint64_t bytes = CookFile(RequestForImage(source, "preset=desktop")).report.gpu_bytes;
  for (const int psnr : {44, 30}) {
    const CookRequest request = RequestForImage(source, fmt::format("preset=desktop smallest={}", psnr));
    const CookedFile file = CookFile(request);
    const double measured = PsnrOfFile(file.bytes, source.pixels);
    EXPECT_GE(measured, psnr);
    EXPECT_NEAR(file.report.visible_psnr.value_or(0), measured, 0.05);
    EXPECT_LT(file.report.gpu_bytes, std::exchange(bytes, file.report.gpu_bytes));
    FileReport dry;
    DryRun(request, dry);
    EXPECT_EQ(dry.gpu_bytes, file.report.gpu_bytes);
  }
}

TEST(Smallest, LeavesWhatCannotBeSmaller) {
  const SourceImage noise = SourceOfImage(NoisyImage(32, 32, 3));
  EXPECT_TRUE(CookFile(RequestForImage(noise, "preset=desktop min-psnr=0 smallest=44")).bytes ==
              CookFile(RequestForImage(noise, "preset=desktop min-psnr=0")).bytes);
}

TEST(Smallest, HalvesNoUiNoExactTextureAndNoNamedSize) {
  for (const char* flags :
       {"role=ui", "sampling=exact", "sampling=exact format=bc7", "size=64x64", "mips=keep", "round-size=32"})
    EXPECT_EQ(CookFile(RequestForImage(OneColor(64), fmt::format("preset=desktop smallest=44 {}", flags)))
                  .report.width,
              64)
        << flags;
}

TEST(Smallest, KeepsANamedFormatAndEveryChannelInUse) {
  const auto format_of = [](const SourceImage& source, std::string_view flags) {
    return CookFile(RequestForImage(source, fmt::format("preset=desktop smallest=44 {}", flags)))
        .report.format;
  };
  EXPECT_EQ(format_of(OneColor(16), "format=bc3"), Format::kBc3);
  EXPECT_EQ(format_of(OneColor(16, 4), ""), Format::kBc1);
  EXPECT_EQ(format_of(OneColor(16), "role=data"), Format::kBc4);
  EXPECT_EQ(format_of(Painted(16, 16, 3,
                              [](int, int) {
                                return Rgba{1, 0, 1, 1};
                              }),
                      "role=data"),
            Format::kBc1);
  EXPECT_EQ(format_of(Painted(16, 16, 4, [](int, int) { return Rgba{1, 0, 1, 0.5F}; }), ""), Format::kBc7);
}

TEST(EnlargeBilinearly, MixesBetweenCentersAndClampsAtEdges) {
  Texture small({.channels = 1, .shape = {.width = 2, .height = 2, .layers = 2}});
  std::ranges::copy(Bytes{0, 80, 160, 240, 9, 9, 9, 9}, small.levels[0].data());
  const Texture large = EnlargeBilinearly(small, 0, {4, 4});
  Bytes expected = {0, 20, 60, 80, 40, 60, 100, 120, 120, 140, 180, 200, 160, 180, 220, 240};
  expected.resize(32, 9);
  EXPECT_THAT(large.levels[0].view(), testing::ElementsAreArray(expected));
}

}  // namespace
}  // namespace lintex::test
