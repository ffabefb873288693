// lintex ramp and lintex pattern, through the real binary.
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "codecs/png.h"
#include "ramp/formats/profile.h"
#include "ramp_support.h"
#include "support/system.h"

namespace lintex::ramp {
namespace {

using test::FilesBelow;
using test::ReadBytes;
using test::RunResult;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class RampCli : public testing::Test {
 protected:
  // `line` is split at spaces.
  RunResult Run(std::string_view line) const {
    const std::vector<std::string_view> words = Split(line, ' ');
    return test::RunLintex(dir_, {words.begin(), words.end()});
  }
  void Succeed(std::string_view line) const {
    const RunResult run = Run(line);
    EXPECT_EQ(run.exit_code, 0) << line << "\n" << run.err;
  }
  Ramp ReadRamp(std::string_view name) const {
    return DecodeRamp(ReadBytes(dir_ / name), LowerExtension(name)).ramp;
  }
  Image ReadPng(std::string_view name) const { return DecodePng(ReadBytes(dir_ / name), {}).pixels; }
  Image Pattern(std::string_view arguments) const {
    const RunResult run = Run(fmt::format("pattern {} -o p.png", arguments));
    EXPECT_EQ(run.err, "");
    return ReadPng("p.png");
  }

  test::TempDir dir_;
};

int Code(const Image& image, int x, int y) { return image.Row(y)[3 * x]; }

// At the middle of each of `count` columns.
std::vector<int> Across(const Image& image, int y, int count) {
  std::vector<int> codes(count);
  for (int i = 0; i < count; ++i) codes[i] = Code(image, image.width() * (2 * i + 1) / (2 * count), y);
  return codes;
}

TEST_F(RampCli, EveryFixThatAMessageOffersWorks) {
  dir_.Write("caps.json",
             R"({"ScaleAndOffsetSupported": false, "MinConvertedValue": 0, "MaxConvertedValue": 1,
                             "NumGammaControlPoints": 3, "ControlPointPositions": [0, 0.1, 1]})");
  for (const char* made :
       {"in.icc", "in.mhc2", "in.dxgi --caps caps.json", "odd.bin --format xrandr --entries 7"})
    Succeed(fmt::format("ramp make -o {}", made));
  const Profile mhc2(ReadBytes(dir_ / "in.mhc2"));
  Profile both(ReadBytes(dir_ / "in.icc"));
  both.Set("MHC2", mhc2.Data(*mhc2.Find("MHC2")));
  dir_.Write("both.icc", both.Save());

  struct Case {
    const char* line;
    const char* offered;
    const char* fix;
  };
  for (const Case& each : std::initializer_list<Case>{
           {"ramp make --frames 2 -o a.gdi", "such as --tint", "--tint ff0000:0.1"},
           {"ramp make --gain 0.1 -o a.gdi", "--fit clamps", "--fit"},
           {"ramp make --gain 2 -o a.dxgi", "--fit clamps", "--fit"},
           {"ramp make --caps caps.json -o a.gdi", "see --format", "--format dxgi"},
           {"ramp make --gamma 1..2 -o a.glsl", "needs --frames", "--frames 2"},
           {"ramp convert in.icc -o a.mhc2", "--luminance BLACK,PEAK", "--luminance 0.1,400"},
           {"ramp make -o a.table", "add --format", "--format csv"},
           {"ramp check odd.bin", "with --input-format", "--input-format xrandr"},
           {"ramp check in.icc --input-format mhc2", "--input-format icc", "--input-format icc"},
           {"ramp check both.icc", "--input-format mhc2", "--input-format mhc2"},
           {"ramp convert in.dxgi -o a.csv", "--caps", "--caps caps.json"},
           {"ramp convert in.dxgi -o a.dxgi", "--caps", "--input-caps caps.json"},
           {"pattern all --size 64x64 -o a.png", "a larger --size", "--size 1280x720"}}) {
    const RunResult before = Run(each.line);
    EXPECT_THAT(before.out + before.err, HasSubstr(each.offered)) << each.line;
    const RunResult after = Run(fmt::format("{} {}", each.line, each.fix));
    EXPECT_EQ(after.exit_code, 0) << each.line << "\n" << after.err;
    EXPECT_THAT(after.out + after.err, testing::Not(HasSubstr(each.offered))) << each.line;
  }
}

TEST_F(RampCli, MakeTakesEverySetting) {
  dir_.Write("base.bin", "0.2\n0.7\n");
  Succeed(
      "ramp make --brightness -0.1,0,0.1 --contrast 0.5 --gamma 2 --invert --gain 0.8 --lift 0.1 --tint "
      "#0000ff:0.5 "
      "--matched-gray 186 --target gamma:2.4 --base base.bin --input-format csv --scale 0.5 --offset 0.25 "
      "--entries 9 -o a.cube");
  const auto expected = [](size_t c, double x) {
    x = 0.1 + 0.9 * 0.8 * (1 - std::sqrt((x + Rgb{-0.1, 0, 0.1}[c] - 0.5) * 0.5 + 0.5));
    x = std::pow((x + (c == 2 ? 1 : 0)) / 2, 2.4 * std::log(186 / 255.0) / std::log(0.5));
    return (0.2 + 0.5 * x) * 0.5 + 0.25;
  };
  EXPECT_LT(Distance(ReadRamp("a.cube"), expected, 9), 1e-9);
}

TEST_F(RampCli, ARefusedRampExits1AndWritesNoFrame) {
  const RunResult run = Run("ramp make --gain 0.1 --frames 4 -o dim.gdi");
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err, testing::ContainsRegex("dim.gdi: red entry 142 .*--fit"));
  EXPECT_THAT(FilesBelow(dir_.path()), IsEmpty());
  EXPECT_THAT(Run("ramp make --gain 0.1 --frames 2 --fit -o dim.gdi").err, HasSubstr("warning"));
  EXPECT_THAT(FilesBelow(dir_.path()), ElementsAre("dim_000.gdi", "dim_001.gdi"));
}

TEST_F(RampCli, BadCommandLinesExit2AndSayWhatIsWrong) {
  dir_.Write("caps.json", "{}");
  for (const auto& [line, hint] : std::initializer_list<std::pair<const char*, const char*>>{
           {"ramp make -o a.bin", "--format"},
           {"ramp make -o a.bin --format dgxi", "'dxgi'"},
           {"ramp make -o a.gdi --gamma 0", "--gamma"},
           {"ramp make -o a.gdi --gain 1,2", "R,G,B"},
           {"ramp make -o a.gdi --tint red", "RRGGBB"},
           {"ramp make -o a.gdi --display gamma:G", "--display"},
           {"ramp make -o a.gdi --display srgb --matched-gray 186", "give one"},
           {"ramp make -o a.gdi --entries 1024", "256"},
           {"ramp make -o a.gdi --caps caps.json", "dxgi"},
           {"ramp make -o a.dxgi --caps caps.json --entries 4", "--entries"},
           {"ramp make -o a.gdi --input-format drm", "--base"},
           {"ramp plot a.gdi -o a.pdf", ".svg or .png"},
           {"ramp make -o a.glsl --entries 16", "function"},
           {"ramp make -o a.png --bits 32", "png has 16"},
           {"ramp make -o a.gdi --gamma 1..11 --frames 2", "'11'"},
           {"ramp make -o a.icc --luminance 0,400", "mhc2"},
           {"ramp make -o a.mhc2 --luminance 400,10", "black"},
           {"pattern logo -o a.png", "--image"},
           {"pattern steps -o a.png --levels 1,2", "--levels"},
           {"pattern gama -o a.png", "'gamma'"},
           {"pattern gamma -o a.png --size 100", "WxH"},
       }) {
    const RunResult run = Run(line);
    EXPECT_EQ(run.exit_code, 2) << line;
    EXPECT_THAT(run.err, HasSubstr(hint)) << line;
  }
  EXPECT_THAT(FilesBelow(dir_.path()), ElementsAre("caps.json"));
}

TEST_F(RampCli, NoInputIsOverwritten) {
  Succeed("ramp make --gamma 2 -o a_001.json");
  Succeed("pattern steps -o p.png");
  dir_.Write("caps.json", "{}");
  fs::create_hard_link(dir_ / "a_001.json", dir_ / "link.svg");
  const Bytes before = ReadBytes(dir_ / "a_001.json");
  for (const char* line :
       {"ramp convert a_001.json -o new/../a_001.json --bits 8", "ramp make --base a_001.json -o a_001.json",
        "ramp make --base a_001.json --invert --frames 2 -o a.json",
        "ramp make --caps caps.json -o caps.json", "ramp plot a_001.json -o link.svg",
        "ramp apply a_001.json p.png -o p.png"}) {
    const RunResult run = Run(line);
    EXPECT_EQ(run.exit_code, 1) << line;
    EXPECT_THAT(run.err, HasSubstr("never overwritten")) << line;
  }
  EXPECT_TRUE(ReadBytes(dir_ / "a_001.json") == before);
  EXPECT_THAT(FilesBelow(dir_.path()), ElementsAre("a_001.json", "caps.json", "link.svg", "p.png"));
}

TEST_F(RampCli, CapsDescribeWhicheverSideIsDxgi) {
  dir_.Write("caps.json", R"({"ControlPointPositions": [0, 0.04, 0.25, 1]})");
  Succeed("ramp make --gamma 2 -o fine.dxgi");
  Succeed("ramp convert fine.dxgi --caps caps.json -o device.dxgi");
  Succeed("ramp convert device.dxgi --caps caps.json -o a.cube --entries 5");
  Succeed("ramp convert device.dxgi --input-caps caps.json -o b.dxgi");
  EXPECT_NEAR(ReadRamp("a.cube").At(0, 0.25), 0.5, 1e-7);
  EXPECT_NEAR(ReadRamp("b.dxgi").At(0, 0.625), 0.75, 1e-7);
}

TEST_F(RampCli, CheckReportsEveryFile) {
  Succeed("ramp make --gamma 2.2 --gain 1,1,0 -o a.d3d9");
  dir_.Write("huge.cal", Bytes((16 << 20) + 1));
  const RunResult run = Run("ramp check huge.cal a.d3d9 --json");
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err, HasSubstr("huge.cal: "));
  const nlohmann::json files = nlohmann::json::parse(run.out).at("files");
  EXPECT_EQ(files.at(0).at("status"), "failed");
  EXPECT_EQ(files.at(1).at("channels").at("red").at("gamma"), 2.2);
  EXPECT_EQ(files.at(1).at("channels").at("blue").at("shades_lost"), 255);
  EXPECT_EQ(files.at(1).at("apis").at("gdi").at("accepted"), false);
  EXPECT_EQ(files.at(1).at("findings").at(0).at("code"), "flat");
  EXPECT_THAT(Run("ramp check a.d3d9").out, HasSubstr("blue is flat"));
  Succeed("ramp check a.d3d9");
  EXPECT_EQ(Run("ramp check a.d3d9 --strict").exit_code, 1);
  EXPECT_EQ(Run("ramp check a.d3d9 --input-format gdi").exit_code, 1);
}

TEST_F(RampCli, PlotLabelsItsCurvesWithNamesThatStayText) {
  REQUIRE_PRESENT(test::AllowsName("<b>"), "a system that allows any letter in a name");
  Succeed("ramp make --gain 1,0.5,0.25 -o <b>&é.cal");
  Succeed("ramp make --gamma 2 -o gray.gdi");
  EXPECT_EQ(Run("ramp plot <b>&é.cal missing.cal gray.gdi -o a.svg").exit_code, 1);
  pugi::xml_document svg;
  ASSERT_TRUE(svg.load_file((dir_ / "a.svg").c_str()));
  std::vector<std::string> labels;
  for (const pugi::xml_node text : svg.child("svg").children("text")) labels.emplace_back(text.child_value());
  EXPECT_THAT(labels,
              testing::IsSupersetOf({"<b>&é.cal (red)", "<b>&é.cal (blue)", "gray.gdi", "input", "0.5"}));
}

TEST_F(RampCli, PlotDrawsACurveAtItsHeight) {
  Succeed("ramp make --gain 1,0.5,0.25 -o é.cal");
  Succeed("ramp plot é.cal -o a.png");
  const Image plot = ReadPng("a.png");
  std::array<int, 3> rows{};  // Where each channel's ink crosses one column.
  for (int y = 0; y < plot.height(); ++y) {
    const Rgba texel = plot.At(500, y);
    for (size_t c = 0; c < 3; ++c) {
      if (texel[c] > 2 * texel[(c + 1) % 3] && texel[c] > 2 * texel[(c + 2) % 3]) rows[c] = y;
    }
  }
  EXPECT_GT(rows[1] - rows[0], 100);
  EXPECT_NEAR(rows[1] - rows[0], 2 * (rows[2] - rows[1]), 4);
}

TEST_F(RampCli, ApplyChangesColorRightOfTheSplitAndNeverAlpha) {
  Succeed("ramp make --gamma 1.25,2,0.8 -o a.csv --entries 65536");
  for (const SampleType type : {SampleType::kU8, SampleType::kU16}) {
    Image image(4, 1, {type, 4});
    for (int x = 0; x < 4; ++x) image.Set(x, 0, {0.2F, 0.2F, 0.2F, 0.4F});
    dir_.Write("in.png", EncodePng(image));
    Succeed("ramp apply a.csv in.png -o out.png --split 0.25");
    const Image out = ReadPng("out.png");
    EXPECT_EQ(out.layout(), image.layout());
    EXPECT_EQ(out.At(0, 0), image.At(0, 0));
    for (size_t c = 0; c < 3; ++c) {
      EXPECT_NEAR(out.At(1, 0)[c], Powers(c, 0.2), type == SampleType::kU8 ? 0.5 / 255 : 0.51 * kStep);
    }
    EXPECT_EQ(out.At(1, 0)[3], 0.4F);
  }
}

TEST_F(RampCli, ApplyEncodesLinearLightFirst) {
  Succeed("ramp make --gain 1,0.5,0 -o a.d3d9");
  Bytes pfm;
  Append(pfm, "Pf\n1 1\n-1.0\n");
  AppendLittle(pfm, 0.5F);
  dir_.Write("in.pfm", pfm);
  Succeed("ramp apply a.d3d9 in.pfm -o out.png");
  const double encoded = 1.055 * std::pow(0.5, 1 / 2.4) - 0.055;
  const Rgba texel = ReadPng("out.png").At(0, 0);
  for (size_t c = 0; c < 3; ++c) EXPECT_NEAR(texel[c], (encoded * Rgb{1, 0.5, 0}[c]), 2 * kStep);
}

TEST_F(RampCli, GammaPatternHasOnePixelStripesAroundHalfLightGrays) {
  const Image image = Pattern("gamma --size 1001x701");
  EXPECT_EQ(std::pair(image.width(), image.height()), std::pair(1001, 701));
  EXPECT_THAT(Across(image, 180, 5), ElementsAre(174, 177, 180, 183, 186));
  EXPECT_THAT(Across(image, 520, 5), ElementsAre(189, 191, 193, 195, 188));
  for (int y = 60; y < 300; ++y) ASSERT_EQ(std::abs(Code(image, 5, y) - Code(image, 5, y + 1)), 255) << y;
  const std::string png = test::ReadText(dir_ / "p.png");
  for (const char* tag : {"gAMA", "sRGB", "iCCP", "cICP"}) EXPECT_EQ(png.find(tag), png.npos);
}

TEST_F(RampCli, PatchPatternsHoldExactCodes) {
  EXPECT_THAT(Across(Pattern("steps"), 300, 11),
              ElementsAre(0, 26, 51, 77, 102, 128, 153, 179, 204, 230, 255));
  EXPECT_THAT(Across(Pattern("blacks"), 300, 11), ElementsAre(0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50));
  EXPECT_THAT(Across(Pattern("whites"), 300, 11),
              ElementsAre(255, 250, 245, 240, 235, 230, 225, 220, 215, 210, 205));
  EXPECT_THAT(Across(Pattern("all"), 90, 10), ElementsAre(174, 177, 180, 183, 186, 189, 191, 193, 195, 188));
}

TEST_F(RampCli, GradientPatternEncodesOnlyItsUpperHalf) {
  const Image image = Pattern("gradient --size 256x200");
  for (int x = 0; x < 256; ++x) ASSERT_EQ(Code(image, x, 190), x);
  EXPECT_THAT(
      (std::array{Code(image, 0, 90), Code(image, 1, 90), Code(image, 128, 90), Code(image, 255, 90)}),
      ElementsAre(0, 13, 188, 255));
}

TEST_F(RampCli, ASmallPatternSaysThatItLostLabels) {
  EXPECT_THAT(Run("pattern all --size 64x64 -o p.png").err, HasSubstr("labels do not fit"));
  EXPECT_EQ(ReadPng("p.png").width(), 64);
}

}  // namespace
}  // namespace lintex::ramp
