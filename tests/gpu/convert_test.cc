// The driver samples what `lintex convert` writes, and gets back what went in.
#include <numbers>
#include <random>

#include "cli/cli_support.h"
#include "codecs/encode.h"
#include "gpu/agreement.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

// Applies `map` to red, green and blue.
Image Mapped(const Image& image, double (*map)(double)) {
  Image result(image.width(), image.height(), {SampleType::kF32, 4});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      for (int c = 0; c < 3; ++c) texel[c] = static_cast<float>(map(texel[c]));
      result.Set(x, y, texel);
    }
  }
  return result;
}

Image Painted(int width, int height, const std::function<Rgba(int x, int y)>& paint) {
  return LevelImage(PaintTexture({.shape = {width, height}}, paint));
}

class Sampled : public Cli, public testing::WithParamInterface<const char*> {
 protected:
  void SetUp() override { REQUIRE_DRIVER(); }

  std::vector<Image> Convert(std::string_view arguments) {
    const std::string output = fmt::format("out{}.{}", ++outputs_, GetParam());
    Files(fmt::format("convert {} -o {}", arguments, output));
    return SampleWithDriver(ReadBytes(dir / output));
  }

 private:
  int outputs_ = 0;
};

INSTANTIATE_TEST_SUITE_P(Containers, Sampled, testing::Values("ktx2", "dds"),
                         [](const auto& each) { return std::string(each.param); });

constexpr double kOneCode = 1.0 / 255;

TEST_P(Sampled, Srgb8AndF16GiveTheSameLight) {
  const Image source = NoiseImage(37, 20, {SampleType::kU8, 4}, 1);
  Png("a_albedo.png", source);
  const std::vector<Image> bytes = Convert("a_albedo.png --format srgb8");
  const std::vector<Image> halves = Convert("a_albedo.png --format f16");
  ASSERT_EQ(bytes.size(), 6);
  ASSERT_EQ(halves.size(), 6);
  EXPECT_LE(LargestDifference(halves[0], Mapped(source, SrgbToLight)), 0x1p-12);
  // Half a code for the driver's curve, and on the smaller levels as much again for rounding.
  for (size_t level = 0; level < 6; ++level) {
    EXPECT_LE(LargestDifference(Mapped(bytes[level], LightToSrgb), Mapped(halves[level], LightToSrgb)),
              level == 0 ? kOneCode / 2 : kOneCode)
        << level;
  }
}

TEST_P(Sampled, ABlackAndWhiteCheckerIsHalfTheLightInEveryFormat) {
  Png("a_albedo.png", Painted(8, 8, [](int x, int y) {
        const auto value = static_cast<float>((x + y) % 2);
        return Rgba{value, value, value, 1};
      }));
  for (const char* format :
       {"srgb8", "u16", "f16", "f32", "rgb10a2", "r11g11b10", "rgb9e5", "bc1", "bc3", "bc6h", "bc7"}) {
    const std::vector<Image> levels = Convert(fmt::format("a_albedo.png --format {}", format));
    ASSERT_EQ(levels.size(), 4) << format;
    EXPECT_THAT(levels[3].At(0, 0), testing::Pointwise(testing::FloatNear(0.01F), Rgba{0.5, 0.5, 0.5, 1}))
        << format;
  }
}

TEST_P(Sampled, ACubeHoldsInEachDirectionWhatItsSourceShowedThere) {
  REQUIRE_TOOL("glslangValidator");
  const auto color_of = [](double x, double y, double z) {
    const auto stored = [length = std::hypot(x, y, z)](double value) {
      return static_cast<float>(value / length / 2 + 0.5);
    };
    return Rgba{stored(x), stored(y), stored(z), 1};
  };
  Png("panorama.png", Painted(128, 64, [&](int x, int y) {
        const double right = ((x + 0.5) / 128 - 0.5) * 2 * std::numbers::pi,
                     down = (y + 0.5) / 64 * std::numbers::pi;
        return color_of(std::sin(right) * std::sin(down), std::cos(down), std::cos(right) * std::sin(down));
      }));
  // A paper cube, unfolded around +Z.
  Png("cross.png", Painted(128, 96, [&](int x, int y) {
        const double s = (x % 32 + 0.5) / 16 - 1, up = 1 - (y % 32 + 0.5) / 16;
        if (y / 32 != 1) return y < 32 ? color_of(s, 1, -up) : color_of(s, -1, up);
        return std::array{color_of(-1, up, s), color_of(s, up, 1), color_of(1, up, -s),
                          color_of(-s, up, -1)}[x / 32];
      }));
  std::vector<Rgba> directions;
  std::mt19937 random(3);
  std::normal_distribution<float> spread;
  while (directions.size() < 200) directions.push_back({spread(random), spread(random), spread(random), 0});
  for (const char* source : {"panorama.png", "cross.png --size 20x20 --filter kaiser"}) {
    const std::string output = fmt::format("cube.{}", GetParam());
    Files(fmt::format("convert {} --cubemap --role data -o {}", source, output));
    const std::vector<Rgba> texels = SampleCubeWithDriver(ReadBytes(dir / output), directions);
    for (size_t i = 0; i < directions.size(); ++i) {
      const auto [x, y, z, unused] = directions[i];
      ASSERT_THAT(texels[i], testing::Pointwise(testing::FloatNear(0.015F), color_of(x, y, z))) << source;
    }
  }
}

TEST_P(Sampled, NormalsComeBackUnchanged) {
  const Image source = Painted(32, 16, [](int x, int y) {
    const double nx = 0.6 * std::sin(x * 0.2), ny = 0.6 * std::cos(y * 0.3);
    const auto stored = [](double value) { return static_cast<float>(value / 2 + 0.5); };
    return Rgba{stored(nx), stored(ny), stored(std::sqrt(1 - nx * nx - ny * ny)), 1};
  });
  Png("a_normal.png", source);
  for (const char* format : {"auto", "srgb8", "u16", "f32"}) {
    const std::vector<Image> levels = Convert(fmt::format("a_normal.png --format {}", format));
    ASSERT_EQ(levels.size(), 6);
    EXPECT_LE(LargestDifference(levels[0], source), 1e-6) << format;
    for (const Image& level : levels) {
      const Rgba texel = level.At(0, 0);
      EXPECT_NEAR(std::hypot(2 * texel[0] - 1, 2 * texel[1] - 1, 2 * texel[2] - 1), 1, 2 * kOneCode);
    }
  }
  // A block spans up to 70 codes here, in 7 steps.
  EXPECT_LE(LargestDifference(Convert("a_normal.png --preset desktop").at(0), source, 2), 6 * kOneCode);
}

TEST_P(Sampled, PackedFormatsHoldTheNearestValue) {
  std::mt19937 random(5);
  const auto next = [&] { return std::exp2(static_cast<float>(random() % 20000) / 1000 - 10); };
  const Texture bright = PaintTexture({.format = Format::kF32, .shape = {24, 24}}, [&](int, int) {
    return Rgba{next(), next(), next(), 1};
  });
  dir.Write("bright.exr", EncodeFile(bright, {Container::kExr}));
  const Image source = LevelImage(bright);
  const std::vector<Image> small_floats = Convert("bright.exr --role color --format r11g11b10");
  const std::vector<Image> shared = Convert("bright.exr --role color --format rgb9e5");
  // Half the distance between the values around `value` that have that many bits after the leading one.
  const auto half_step = [](float value, int bits) { return std::ldexp(0.5, std::ilogb(value) - bits); };
  for (int i = 0; i < 24 * 24; ++i) {
    const Rgba texel = source.At(i % 24, i / 24), packed = shared.at(0).At(i % 24, i / 24);
    for (int c = 0; c < 3; ++c) {
      ASSERT_NEAR(small_floats.at(0).At(i % 24, i / 24)[c], texel[c], half_step(texel[c], c < 2 ? 6 : 5));
      ASSERT_NEAR(packed[c], texel[c], half_step(std::max({packed[0], packed[1], packed[2]}), 8));
    }
  }

  const Image deep = NoiseImage(24, 24, {SampleType::kU16, 4}, 2);
  Png("deep.png", deep);
  const std::vector<Image> ten_bits = Convert("deep.png --role data --format rgb10a2");
  EXPECT_LE(LargestDifference(ten_bits.at(0), deep, 3), 0.501 / 1023);
  EXPECT_LE(LargestDifference(ten_bits.at(0), deep), 0.501 / 3);
}

TEST_P(Sampled, EveryLevelOfEveryBlockFormatIsWhatWeDecode) {
  Png("a.png", NoiseImage(22, 13, {SampleType::kU8, 4}, 3));
  for (const char* format : {"bc1", "bc3", "bc4", "bc5", "bc6h", "bc7"}) {
    for (const char* role : {"color", "data"}) {
      const std::string output = fmt::format("{}_{}.{}", format, role, GetParam());
      Files(fmt::format("convert a.png --role {} --format {} -o {}", role, format, output));
      EXPECT_EQ(DecodeLevels(ReadBytes(dir / output)).size(), 5);
      EXPECT_TRUE(ExpectSameAsDriver(ReadBytes(dir / output))) << output;
    }
  }
}

}  // namespace
}  // namespace lintex::test
