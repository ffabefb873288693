// Inputs that invite a wrong guess, and would then be converted wrongly without a word.
#include "cli/cli_support.h"
#include "support/reference_mips.h"

namespace lintex::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

// The top rows come from `texel`, and the other three quarters are `padding`.
Image Padded(const std::function<Rgba(int, int)>& texel, const Rgba& padding,
             SampleType type = SampleType::kU8) {
  Image image(32, 32, {type, 4});
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) image.Set(x, y, y < 8 ? texel(x, y) : padding);
  }
  return image;
}

Rgba FirstOfLevel1(const fs::path& path) {
  return DecodeImage(ReadBytes(path), "", {.stored_mips = true}).mips.at(0).At(0, 0);
}

TEST_F(Cli, PaddingDoesNotHideANormalMapsLayout) {
  const auto ridges = [](int x, int) { return Rgba{x % 2 == 0 ? 0.8F : 0.2F, 0.5F, 0.9F, 1}; };
  for (const Rgba padding : {Rgba{0.5F, 0.5F, 0.5F, 1}, Rgba{0.5F, 0.5F, 0.5F, 0}, Rgba{0, 0, 0, 1}}) {
    Png("a_normal.png", Padded(ridges, padding));
    Files("convert a_normal.png -o a.ktx2");
    EXPECT_EQ(FirstOfLevel1(dir / "a.ktx2")[2], 1) << padding[0] << " " << padding[3];
  }
  const auto sphere = [](int x, int y) {
    const float z = static_cast<float>(y) / 4 - 0.875F;
    const float radius = std::sqrt(1 - z * z) / 2;
    const float angle = static_cast<float>(x) / 5;
    return Rgba{0.5F + radius * std::cos(angle), 0.5F + radius * std::sin(angle), 0.5F + z / 2, 1};
  };
  for (const Rgba padding : {Rgba{0.5F, 0.5F, 1, 1}, Rgba{0.5F, 0.5F, 0.5F, 1}}) {
    Png("b_normal.png", Padded(sphere, padding));
    EXPECT_EQ(Files("inspect b_normal.png --preset desktop")[0]["format"], "bc7")
        << "BC5 loses the sign of Z";
  }
}

TEST_F(Cli, SignedNormalsNeedNoNegativeValue) {
  Png("a.png", Image8(2, 1, 3, {153, 0, 204, 0, 153, 204}));  // (0.6, 0, 0.8) and (0, 0.6, 0.8).
  Files("convert a.png -o a_normal.exr --role data --format f32");
  for (const char* flag : {"signed", "auto"}) {
    Files(fmt::format("convert a_normal.exr -o a.ktx2 --normal-range {}", flag));
    EXPECT_NEAR(FirstOfLevel1(dir / "a.ktx2")[2], 0.8 / std::hypot(0.3, 0.3, 0.8), 1e-5) << flag;
  }
}

TEST_F(Cli, WhatWasNotColorTakesNoCurveTheSecondTime) {
  Color("a.png");
  for (const char* role : {"ui", "data"}) {
    for (const char* name : {"b.ktx2", "b.dds", "b.exr", "b.png", "b.tga", "b.tiff"}) {
      Files(fmt::format("convert a.png -o {} --role {}", name, role));
      EXPECT_EQ(Files(fmt::format("convert {} -o c.ktx2 --format u8", name))[0]["role"], role) << name;
      EXPECT_THAT(Codes8(LoadImage(dir / "c.ktx2").pixels), ElementsAre(200, 90, 40, 255))
          << role << " " << name;
    }
  }
}

TEST_F(Cli, JoinedInputsAreEachReadRightOrRefused) {
  Normal("a_normal.png");
  Normal("b_dx_normal.png");
  dir.Write("lintex.toml", "[[rule]]\nmatch = \"*_dx_*\"\nflip-green = true\n");
  EXPECT_THAT(
      Files("convert a_normal.png b_dx_normal.png --array -o n.ktx2", 1)[0]["error"].get<std::string>(),
      HasSubstr("b_dx_normal.png other options"));

  Color("c_albedo.png");
  Files("convert c_albedo.png -o d_albedo.png --output-transfer pq");
  Files("convert c_albedo.png -o e_albedo.png --output-transfer pq --paper-white 80");
  EXPECT_THAT(Files("convert d_albedo.png e_albedo.png --array -o p.ktx2", 1)[0]["error"].get<std::string>(),
              HasSubstr("color metadata differs"));

  for (const uint8_t alpha : Bytes{0, 128}) {
    dir.Write(fmt::format("t{}_albedo.tga", alpha),
              Bytes{0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 32, 8, 40, 90, 200, alpha});
  }
  EXPECT_THAT(Codes(Files("convert t0_albedo.tga t128_albedo.tga --array -o t.ktx2 --format u8")[0]),
              ElementsAre("zero-alpha"));
  EXPECT_THAT(Codes8(LoadImage(dir / "t.ktx2").pixels, 0, 0), ElementsAre(200, 90, 40, 255));
  EXPECT_THAT(Codes8(LoadImage(dir / "t.ktx2").pixels, 0, 1), ElementsAre(200, 90, 40, 128));
}

TEST_F(Cli, AReportNeverLandsOnAnInput) {
  Color("a.png");
  Color("b.png");
  for (const char* name : {"lintex.toml", "m.gltf", "list", "r.json"}) dir.Write(name, "");
  for (const char* line :
       {"check --report a.png b.png", "inspect b.png --report m.gltf",
        "convert b.png -o out --report lintex.toml", "convert b.png -o out --files-from list --depfile list",
        "merge r.json -o r.json"}) {
    const RunResult run = Lintex(line);
    EXPECT_EQ(run.exit_code, 2) << line;
    EXPECT_THAT(run.err, HasSubstr("will not write"));
  }
  EXPECT_EQ(ReadBytes(dir / "a.png"), ReadBytes(dir / "b.png"));
}

TEST_F(Cli, AnAlphaFlagOutranksAnOpaqueMaterial) {
  Png("t.png", Image8(1, 1, 4, {255, 255, 255, 127}));
  dir.Write("m.gltf", R"({"images": [{"uri": "t.png"}], "textures": [{"source": 0}],
                          "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})");
  Files("convert t.png -o t.ktx2 --format u8 --output-alpha premultiplied");
  EXPECT_THAT(Codes8(LoadImage(dir / "t.ktx2").pixels), ElementsAre(187, 187, 187, 127));
}

TEST_F(Cli, AnOptionThatCannotApplyIsNoted) {
  Png("a_opacity.png", Image8(2, 2, 1, {100}));
  for (const char* flag : {"--alpha-coverage 0.5", "--bleed", "--flip-green", "--normalize", "--gamma 2",
                           "--quality best", "--output-transfer srgb", "--roughness-channel g"}) {
    EXPECT_THAT(Codes(Files(fmt::format("inspect a_opacity.png {}", flag))[0]), ElementsAre("option-unused"))
        << flag;
  }
}

TEST_F(Cli, RoughnessInANormalMapsAlphaIsWidened) {
  Png("a_normal.png", Image8(2, 1, 4, {204, 128, 230, 26, 51, 128, 230, 26}));
  Files("convert a_normal.png -o a.ktx2 --roughness-from a_normal.png --roughness-channel a");
  // The mean normal is 0.8 long, so k = (2.4 - 0.512) / 0.36.
  EXPECT_NEAR(FirstOfLevel1(dir / "a.ktx2")[3], std::pow(1e-4 + 2 * 0.36 / 1.888, 0.25), 0.01);
}

TEST_F(Cli, GammaBesideOtherPrimariesIsAPower) {
  const auto tagged = [&](uint32_t green_x, uint32_t green_y) {
    Bytes points;
    for (const uint32_t value : {31270U, 32900U, 64000U, 33000U, green_x, green_y, 15000U, 6000U})
      AppendBig(points, value);
    Bytes tags;
    AppendPngChunk(tags, "gAMA", Bytes{0, 0, 0xB1, 0x8F});
    AppendPngChunk(tags, "cHRM", points);
    dir.Write("a_albedo.png", EncodePng(Image8(1, 1, 3, {20}), tags));
    Files("convert a_albedo.png -o a.ktx2 --format f32");
    return LoadImage(dir / "a.ktx2").pixels.At(0, 0)[1];
  };
  EXPECT_NEAR(tagged(21000, 71000), std::pow(20 / 255.0, 2.2), 1e-6);
  EXPECT_NEAR(tagged(30000, 60000), SrgbToLight(20 / 255.0), 1e-6);
}

TEST_F(Cli, AnAvifKeepsItsCurveAndItsDepth) {
  REQUIRE_TOOL("ffmpeg");
  Png("a.png", Image8(16, 16, 3, {120}));
  ASSERT_EQ(RunTool(dir / ".",
                    {"ffmpeg", "-i", "a.png", "-pix_fmt", "yuv444p10le", "-color_primaries", "bt2020",
                     "-color_trc", "smpte2084", "-colorspace", "bt2020nc", "-cpu-used", "8", "a_albedo.avif"})
                .exit_code,
            0);
  const nlohmann::json file = Files("inspect a_albedo.avif")[0];
  EXPECT_EQ(file["input_transfer"], "pq");
  const Image pixels = LoadImage(dir / "a_albedo.avif").pixels;
  EXPECT_EQ(pixels.layout().type, SampleType::kU16);
  EXPECT_NEAR(pixels.At(8, 8)[1], 120 / 255.0, 3.0 / 1023);
}

TEST_F(Cli, APictureIsNotTakenForATableByAGradientOrAWordInItsName) {
  Image sunset(64, 64, {SampleType::kU8, 3});
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const float across = static_cast<float>(x) / 64;
      sunset.Set(x, y, {across, static_cast<float>(y) / 64, 1 - across, 1});
    }
  }
  for (const char* name : {"sunset", "bayer_logo", "lookup_tower"})
    Png(fmt::format("in/{}.png", name), sunset);
  const nlohmann::json files = Files("inspect in");
  for (const nlohmann::json& file : files) EXPECT_EQ(file["levels"], 7) << file["input"];
  EXPECT_EQ(files.back()["role"], "color");
}

}  // namespace
}  // namespace lintex::test
