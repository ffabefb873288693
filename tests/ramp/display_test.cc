// Sweeps, textures, the text of shaders, and the patterns for a game's own screens.
#include "cli/cli_support.h"
#include "ramp/ramp_support.h"
#include "support/textures.h"

namespace lintex::ramp {
namespace {

using test::LoadImage;
using testing::HasSubstr;

class Display : public test::Cli {
 protected:
  void Succeed(std::string_view line) const {
    const test::RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 0) << line;
    EXPECT_EQ(run.err, "") << line;
  }
  Ramp RampIn(std::string_view name) const {
    return DecodeRamp(test::ReadBytes(dir / name), LowerExtension(name)).ramp;
  }
};

TEST_F(Display, ASweepGoesInEvenStepsAndTheRestHolds) {
  const auto expected = [](int frame, size_t c, double x) {
    const double gamma = 0.5 + frame / 4.0 * (c == 2 ? 0.5 : 1.5);
    return 0.1 + 0.9 * (1 - 0.125 * frame) * std::pow(x, 1 / gamma);
  };
  const std::string make = "ramp make --gamma 0.5..2,2,1 --gain 1..0.5 --lift 0.1 --frames 5 -o ";
  Succeed(make + "a.csv");
  for (int frame = 0; frame < 5; ++frame)
    EXPECT_LT(Distance(RampIn(fmt::format("a_00{}.csv", frame)),
                       [&](size_t c, double x) { return expected(frame, c, x); }),
              1e-9);

  for (const auto& [output, tolerance] :
       {std::pair{"a.png", 0.51 * kStep}, {"a.ktx2", 0x1p-12}, {"a.dds --bits 32", 1e-7}}) {
    Succeed(make + output);
    const SourceImage rows = LoadImage(dir / Split(output, ' ')[0]);
    ASSERT_EQ(rows.shape, (Shape{256, 5})) << output;
    EXPECT_EQ(rows.stored_levels, 1);
    double miss = 0;
    for (int i = 0; i < 256 * 5; ++i) {
      for (size_t c = 0; c < 3; ++c)
        miss = std::max(
            miss, std::abs(rows.pixels.At(i % 256, i / 256)[c] - expected(i / 256, c, i % 256 / 255.0)));
    }
    EXPECT_LE(miss, tolerance) << output;
  }
  EXPECT_THAT(Lintex("ramp check a.png").err, HasSubstr("5 rows differ"));
}

TEST_F(Display, ATextureOfOneRowIsReadBack) {
  for (const std::string_view name : {"a.png", "a.ktx2", "a.dds"}) {
    Succeed(fmt::format("ramp make --gamma 1.25,2,0.8 --entries 1024 -o {}", name));
    EXPECT_LT(Distance(RampIn(name), Powers, 1024), name == "a.png" ? kStep : 0x1p-11) << name;
  }
}

TEST(RampShader, IsAFormulaUnlessItsFileIsATable) {
  const auto glsl = [](const RampSettings& settings) {
    return std::string(AsText(Make(settings, {.format = FileFormat::kGlsl, .name = "a"})));
  };
  RampSettings settings = PowerCurves();
  EXPECT_THAT(glsl(settings), testing::Not(HasSubstr("[")));
  settings.base = DecodeRamp(test::ReadBytes(test::SourceDir() / "testdata/fuzz/ramp/formula.icc"), ".icc");
  EXPECT_THAT(glsl(settings), testing::Not(HasSubstr("[")));
  settings.base = DecodeRamp(Make({}, {.format = FileFormat::kGdi}), ".gdi");
  EXPECT_THAT(glsl(settings), HasSubstr("a_ramp_table[256]"));
}

TEST(RampShader, AnyNameGivesAnIdentifierAndNothingElse) {
  for (const FileFormat language : {FileFormat::kGlsl, FileFormat::kHlsl, FileFormat::kWgsl}) {
    const auto text = [&](const std::string& name) {
      return std::string(AsText(Make(PowerCurves(), {.format = language, .name = name})));
    };
    for (const auto& [name, plain] : {std::pair{"My Game*/\n#error \\", "my_game_error"},
                                      {"2.2", "lintex_2_2"},
                                      {"gl", "lintex_gl"},
                                      {"webgl_a", "lintex_webgl_a"},
                                      {"__a__b", "a_b"},
                                      {"\xE6\x98\x8E", "lintex"}}) {
      EXPECT_EQ(text(name), text(plain));
      EXPECT_THAT(text(name), HasSubstr(fmt::format(" {}_ramp(", plain)));
    }
  }
}

TEST_F(Display, TheLogoHasThreeLevelsAndEdgesOfTheRightLight) {
  // A solid texel, one of a fifth, and two empty ones: black on clear, white on black, and dark on light.
  const std::pair<int, std::vector<double>> logos[] = {
      {2, {0, 0, 0, 255, 0, 51, 0, 0}}, {1, {0, 255, 51, 0}}, {1, {250, 50, 210, 250}}};
  for (const auto& [channels, samples] : logos) {
    Png("logo.png", test::Image8(4, 1, channels, samples));
    for (const auto& [more, codes] :
         {std::pair{"", std::array{2, 6, 64}}, {" --levels 0,20,200", {0, 20, 200}}}) {
      Succeed(fmt::format("pattern logo --image logo.png --size 480x90 --no-labels -o p.png{}", more));
      const Image pattern = LoadImage(dir / "p.png").pixels;
      for (int copy = 0; copy < 3; ++copy) {
        // The logo takes three quarters of its third, so each of its texels has 30 pixels.
        const auto at = [&](int texel) { return test::Codes8(pattern, 160 * copy + 35 + 30 * texel, 45)[0]; };
        const long fifth = std::lround(255 * test::LightToSrgb(test::SrgbToLight(codes[copy] / 255.0) / 5));
        EXPECT_THAT((std::array{at(0), at(1), at(2), at(3)}), testing::ElementsAre(0, codes[copy], fifth, 0));
      }
    }
  }
  Png("flat.png", test::Image8(4, 4, 3, {9}));
  EXPECT_THAT(Lintex("pattern logo --image flat.png -o p.png").err,
              HasSubstr("flat.png: the logo has no shape"));
  EXPECT_NE(Lintex("pattern logo --image logo.png -o logo.png").exit_code, 0);
  EXPECT_EQ(LoadImage(dir / "logo.png").shape.width, 4);
}

// SMPTE ST 2084.
double PqCodeOf(double luminance) {
  const double y = std::pow(luminance / 10000, 0.1593017578125);
  return std::round(65535 * std::pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375));
}

TEST_F(Display, HdrPatchesHoldTheirLuminancesInPq) {
  const std::pair<std::string_view, std::vector<double>> cases[] = {
      {"peak", {300, 400, 500, 600, 800, 1000, 1400, 2000, 3000, 4000}},
      {"paper-white", {80, 100, 120, 160, 203, 250, 300, 350, 400, 500}},
      {"peak --levels 450,700.5", {450, 700.5}}};
  for (const auto& [kind, luminances] : cases) {
    Succeed(fmt::format("pattern {} --size 450x180 -o p.png", kind));
    EXPECT_THAT(test::ReadText(dir / "p.png"), HasSubstr(std::string("cICP\x09\x10\x00\x01", 8)));
    const Image pattern = LoadImage(dir / "p.png").pixels;
    ASSERT_EQ(pattern.layout().type, SampleType::kU16);
    // Each cell has its mark in the middle, and its patch around that. The title takes 16 rows.
    const int rows = luminances.size() > 5 ? 2 : 1;
    const int columns = static_cast<int>(luminances.size()) / rows;
    const auto code = [&](int x, int y) { return std::round(65535.0 * pattern.At(x, y)[1]); };
    for (int i = 0; i < rows * columns; ++i) {
      const int x = 450 * (2 * (i % columns) + 1) / (2 * columns);
      const int y = 16 + 164 * (2 * (i / columns) + 1) / (2 * rows);
      EXPECT_EQ(code(x, y), PqCodeOf(kind.starts_with("peak") ? 10000 : 0.18 * luminances[i])) << kind;
      EXPECT_EQ(code(x + 50 / columns, y), PqCodeOf(luminances[i])) << kind;
      EXPECT_EQ(code(x + 150 / columns, y), 0) << kind;
    }
  }
}

TEST_F(Display, APatternIsTheSameInEveryContainer) {
  for (const auto& [kind, curve] : {std::pair{"steps", Curve::kSrgb}, {"peak", Curve::kPq}}) {
    const auto draw = [&, name = kind](std::string_view output) {
      Succeed(fmt::format("pattern {} --size 99x64 --no-labels -o {}", name, output));
      return LoadImage(dir / output);
    };
    const Image png = draw("p.png").pixels;
    for (const std::string_view output : {"p.ktx2", "p.dds"}) {
      const SourceImage texture = draw(output);
      EXPECT_EQ(test::LargestDifference(texture.pixels, png), 0) << kind << output;
      EXPECT_EQ(texture.color.transfer, Transfer{curve}) << kind << output;
      EXPECT_EQ(texture.stored_levels, 1);
    }
  }
}

TEST_F(Display, TheCommandsOfTheBrightnessScreenWork) {
  Png("logo.png", test::Image8(2, 1, 1, {0, 255}));
  const std::string page = test::ReadText(test::SourceDir() / "docs/calibration.md");
  const size_t start = page.find("## A brightness screen");
  const std::string section = page.substr(start, page.find("\n## ", start) - start);
  int commands = 0;
  for (const std::string_view line : Split(section, '\n')) {
    if (!line.starts_with("lintex ")) continue;
    Succeed(line.substr(7));
    ++commands;
  }
  EXPECT_GE(commands, 3);
  EXPECT_THAT(test::ReadText(dir / "brightness.hlsl"),
              HasSubstr("float3 brightness_ramp(float3 rgb, float frame)"));
  EXPECT_THAT(test::ReadText(dir / "brightness.h"), HasSubstr("brightness_ramp_frames = 21"));
}

}  // namespace
}  // namespace lintex::ramp
