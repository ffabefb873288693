// Edits that meet each other, and textures that are joined from several files.
#include <fmt/ranges.h>
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

class WidenedRoughness : public Edits {
 protected:
  void SetUp() override { Png("w_normal.png", Drawn(16, 16, kRgb8, WavyNormal)); }

  std::array<int, 4> LastMip(std::string_view command) const {
    Files(fmt::format("{} --roughness-from w_normal.png -o o.ktx2 --strict", command));
    return Codes8(Load("o.ktx2").mips.back());
  }

  // What a plain roughness map of 50 becomes; tests/pipeline holds that to its formula.
  int Widened() const {
    Png("w_roughness.png", Image8(16, 16, 1, {50}));
    const int code = LastMip("convert w_roughness.png")[0];
    EXPECT_GT(code, 100);
    return code;
  }
};

TEST_F(WidenedRoughness, FollowsASwizzle) {
  const int wide = Widened();
  Png("w_orm.png", Image8(16, 16, 3, {255, 50, 10}));
  EXPECT_THAT(LastMip("convert w_orm.png --swizzle gb"), NearCodes(wide, 10, 0, 255));
  EXPECT_THAT(LastMip("convert w_orm.png --swizzle brgg"), NearCodes(10, 255, wide, wide));
  EXPECT_THAT(LastMip("convert w_orm.png --swizzle rb"), NearCodes(255, 10, 0, 255));
}

TEST_F(WidenedRoughness, FollowsAnInversion) {
  const int wide = Widened();
  Png("w_gloss.png", Image8(16, 16, 1, {205}));
  EXPECT_NEAR(LastMip("convert w_gloss.png --invert rgb")[0], wide, 1);
  EXPECT_NEAR(LastMip("convert w_roughness.png --invert r")[0], 255 - wide, 1);
  Png("w_MetallicSmoothness.png", Image8(16, 16, 4, {9, 9, 9, 205}));
  EXPECT_NEAR(LastMip("convert w_MetallicSmoothness.png --swizzle a")[0], 255 - wide, 1);
  EXPECT_THAT(LastMip("convert w_MetallicSmoothness.png --invert a"), NearCodes(9, 9, 9, wide));
}

TEST_F(WidenedRoughness, FollowsAPack) {
  const int wide = Widened();
  Png("w_ao.png", Image8(16, 16, 1, {100}));
  Png("w_gloss.png", Image8(16, 16, 1, {205}));
  EXPECT_THAT(LastMip("pack --red w_roughness.png --green w_ao.png"), NearCodes(wide, 100, 0, 255));
  EXPECT_THAT(LastMip("pack --red w_ao.png --blue w_gloss.png --invert b"), NearCodes(100, 0, wide, 255));
}

TEST_F(Edits, ACrossIsCutBeforeItsFacesAreEdited) {
  // Face i holds 10 i on its left and 10 i + 5 on its right. The empty cells hold 255.
  constexpr int kFaceOfCell[3][4] = {{-1, 2, -1, -1}, {1, 4, 0, 5}, {-1, 3, -1, -1}};
  Png("cross.png", Drawn(8, 6, {SampleType::kU8, 1}, [&](int x, int y) {
        const int face = kFaceOfCell[y / 2][x / 2];
        return Rgba{face < 0 ? 1 : static_cast<float>(10 * face + 5 * (x % 2)) / 255};
      }));
  Convert("cross.png --cubemap --role data --flip-x --flip-y -o o.ktx2");
  for (int face = 0; face < 6; ++face)
    EXPECT_EQ(Codes8(Load("o.ktx2").pixels, 0, 2 * face)[0], 10 * face + 5);
  Convert("cross.png --cubemap --height-to-normal 1 -o o.ktx2");
  for (int y = 0; y < 12; ++y)
    EXPECT_THAT(Codes8(Load("o.ktx2").pixels, 0, y), NearCodes(126, 128, 255, 255));
}

TEST_F(Edits, AnEditThatDilutesHeightsIsAWarning) {
  Png("gray.png", Image8(4, 4, 1, {0, 60, 120, 180}));
  Png("rgb.png", Image8(4, 4, 3, {90}));
  for (const char* edit :
       {"gray.png --swizzle rg", "gray.png --swizzle 1g0r", "gray.png --invert g", "rgb.png --invert r"})
    EXPECT_THAT(Codes(Convert(fmt::format("{} -o o.ktx2 --height-to-normal 1", edit))),
                Contains("heights-diluted"))
        << edit;
  Convert("gray.png -o o.ktx2 --height-to-normal 1 --invert r --strict");
  const double slope = 60 / 255.0;
  EXPECT_NEAR(Load("o.ktx2").pixels.At(1, 0)[0], (slope / std::hypot(slope, 1) + 1) / 2, 1 / 255.0);
}

TEST_F(Edits, ASwizzleFindsTheZOfATwoChannelNormalMap) {
  Png("a_normal.png", Image8(4, 4, 3, {128, 204, 230}));  // (0, 0.6, 0.8)
  Convert("a_normal.png --format bc5 -o b_normal.dds");
  Convert("b_normal.dds --swizzle grb -o o.png");
  EXPECT_THAT(Codes8(Load("o.png").pixels), NearCodes(204, 128, 230, 255));
  Convert("b_normal.dds --swizzle b -o o.png");
  EXPECT_NEAR(Codes8(Load("o.png").pixels)[0], 230, 1);
}

TEST_F(Edits, ColorThatIsSaidToBePremultipliedIsNotInverted) {
  Png("a_albedo.png", Image8(4, 4, 4, {100, 100, 100, 128}));
  Files("convert a_albedo.png -o o.ktx2 --invert rgb --input-alpha premultiplied", 1);
}

TEST_F(Edits, AFormatFreesThePresetFromItsContainer) {
  Color("a_albedo.png");
  EXPECT_EQ(Convert("a_albedo.png -o o.dds --preset mobile --format bc7")["format"], "bc7");
}

TEST_F(Edits, TheFixOfABlockSizeHeedsTheOtherOptions) {
  Png("a_albedo.png", Image8(10, 6, 3, {200, 90, 40}));
  const auto fix = [&](std::string_view flags) {
    return Convert(fmt::format("a_albedo.png -o o.dds --format bc1 {}", flags))["findings"][0]["fix"].dump();
  };
  EXPECT_THAT(fix("--max-size 10"), HasSubstr("--round-size 4 makes it 8x8"));
  EXPECT_THAT(fix("--size 9x9"), HasSubstr("--size 12x12"));
  EXPECT_THAT(fix("--mips keep"), HasSubstr("--mips full --round-size 4"));
}

TEST(SmallFlame, InALossyFileKeepsItsLight) {
  const auto sprite = [](int x, int y) {
    return y >= 24 ? Rgba{0.2F, 0.2F, 0.2F, 1} : x < 4 && y >= 20 ? Rgba{1, 0.6F, 0.2F, 0} : Rgba{};
  };
  SourceImage blocks = Premultiplied(Drawn(32, 32, kRgba8, sprite), /*is_lossy=*/true);
  blocks.stored_format = InfoOf(Format::kBc3).texel;
  EXPECT_THAT(Cook(std::move(blocks), "format=srgb8 output-alpha=premultiplied").Codes(0, 0, 20),
              NearCodes(255, 153, 51, 0));
}

class Joined : public Edits {
 protected:
  // The files hold 0, 10, 20 and so on, and are given in sorted order. Returns the report.
  nlohmann::json JoinSorted(std::vector<std::string> names, std::string_view flag) const {
    for (size_t i = 0; i < names.size(); ++i) Png(names[i], Image8(1, 1, 1, {10.0 * static_cast<double>(i)}));
    std::ranges::sort(names);
    return Convert(fmt::format("{} {} --role data -o o.ktx2", fmt::join(names, " "), flag));
  }
  void ExpectRising() const {
    const Image stack = Load("o.ktx2").pixels;
    for (int y = 0; y < stack.height(); ++y) EXPECT_EQ(Codes8(stack, 0, y)[0], 10 * y);
  }
};

TEST_F(Joined, SlicesKeepTheirOrderThroughAShellAndThroughExtract) {
  std::vector<std::string> names(12);
  for (size_t i = 0; i < names.size(); ++i) names[i] = fmt::format("s{}.png", i);
  JoinSorted(names, "--volume");
  ExpectRising();
  Files("extract o.ktx2 -o out");
  EXPECT_EQ(Outputs()[2], "o_slice02.png");
}

TEST_F(Joined, FacesAreToldByTheirFirstWordOrElseBringAWarning) {
  EXPECT_THAT(
      Codes(JoinSorted({"Right+X.png", "Left-X.png", "Up+Y.png", "Down-Y.png", "Front+Z.png", "Back-Z.png"},
                       "--cubemap")),
      IsEmpty());
  ExpectRising();
  EXPECT_THAT(Codes(JoinSorted({"east.png", "west.png", "up.png", "down.png", "north.png", "south.png"},
                               "--cubemap")),
              ElementsAre("face-order-unknown"));
}

TEST_F(Edits, ExtractWritesNoPathTwice) {
  PrefilteredCube("in/sky.dds");
  Exr("in/sky_posx.exr", 2, 2, [](int, int) { return Rgba{7, 7, 7, 1}; });
  const RunResult run = Lintex("extract in -o out --force");
  EXPECT_EQ(run.exit_code, 1);
  EXPECT_THAT(run.err, HasSubstr("--keep-extension"));
  Files("extract in -o both --keep-extension");
  EXPECT_EQ(Outputs("both").size(), 7);
}

TEST_F(Edits, ARulesCubeIsNamedAndIsMadeForOneFileToo) {
  dir.Write("lintex.toml", "[[cube]]\nmatch = '*_pano.png'\n");
  Png("sky_pano.png", Image8(16, 8, 3, {200, 90, 40}));
  EXPECT_THAT(Lintex("inspect sky_pano.png").out, HasSubstr("the cube sky_pano: "));
  Convert("sky_pano.png -o one.ktx2");
  EXPECT_EQ(Load("one.ktx2").shape.faces, 6);
  for (const char* output : {"{bsae}_p", "{base}_p.dds"}) {
    dir.Write("lintex.toml", fmt::format("[[cube]]\nmatch = '*_pano.png'\noutput = '{}'\n", output));
    EXPECT_THAT(Lintex("inspect sky_pano.png").err, HasSubstr("lintex.toml:3: 'output'"));
  }
}

TEST_F(Edits, AuthoredMipsOfOneLayerAmongManyAreNoticed) {
  Texture array({.format = Format::kU8,
                 .shape = {.width = 8, .height = 8, .layers = 9, .is_array = true},
                 .levels = 2});
  for (Buffer& level : array.levels) std::fill_n(level.data(), level.size(), 255);
  std::fill_n(array.levels[1].data() + 8 * array.info.PictureBytes(1), array.info.PictureBytes(1), 100);
  dir.Write("a.dds", DdsFile(array));
  EXPECT_THAT(Codes(Convert("a.dds --role data -o o.ktx2")), Contains("authored-mips"));
}

TEST_F(Edits, AJobTellsOnceThatItReplacedAnothersOutput) {
  Color("a/x_albedo.png");
  Png("b/x_albedo.png", Image8(4, 4, 3, {40, 90, 200}));
  Convert("a -o out");
  EXPECT_THAT(Codes(Convert("b -o out")), ElementsAre("output-replaced"));
  EXPECT_THAT(Codes(Convert("b -o out")), IsEmpty());
}

TEST_F(Edits, MaterialsWithDifferentCutoffsStillKeepCoverage) {
  Png("leaf.png", Drawn(64, 64, kRgba8, [](int x, int y) { return Rgba{0.2F, 0.6F, 0.1F, Scatter(x, y)}; }));
  dir.Write(
      "leaf.gltf",
      R"({"asset": {"version": "2.0"}, "images": [{"uri": "leaf.png"}], "textures": [{"source": 0}], "materials": [
    {"alphaMode": "MASK", "alphaCutoff": 0.8, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}},
    {"alphaMode": "MASK", "alphaCutoff": 0.9, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})");
  EXPECT_THAT(Codes(Convert("leaf.png -o o.ktx2")), ElementsAre("alpha-cutoffs-differ"));
  const SourceImage output = Load("o.ktx2");
  int passing = 0;
  for (int i = 0; i < 256; ++i) passing += output.mips[1].At(i % 16, i / 16)[3] >= 0.8F ? 1 : 0;
  EXPECT_NEAR(passing / 256.0, 0.2, 0.04);
  EXPECT_THAT(Codes(Convert("leaf.png -o o.ktx2 --alpha-coverage 0.8")), IsEmpty());
}

}  // namespace
}  // namespace lintex::test
