// Packed and two-channel normal maps, and roughness that is paired with normals.
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

Image PackedNormals() {
  return Drawn(32, 32, kRgb8, [](int x, int y) {
    Rgba texel = WavyNormal(x, y);
    texel[2] = (170 + 85 * Scatter(x, y)) / 255;
    return texel;
  });
}

TEST_F(Edits, Bc5NormalsGetZWhereTheOutputHasABlue) {
  Png("a_normal.png", Drawn(32, 32, kRgb8, WavyNormal));
  Convert("a_normal.png -o b_normal.dds --format bc5");
  for (const char* output :
       {"c.png", "c.ktx2", "c.ktx2 --format bc7", "c.ktx2 --format astc4x4 --quality fast", "c.exr"}) {
    Convert(fmt::format("b_normal.dds -o {}", output));
    const Image result = Load(Split(output, ' ')[0]).pixels;
    for (const int x : {0, 4, 11}) EXPECT_NEAR(result.At(x, 5)[2], WavyNormal(x, 5)[2], 0.05) << output;
  }
}

TEST_F(Edits, XMovesFromAlphaToRedWhereAlphaIsNotKept) {
  Png("a_normal.png", Drawn(32, 32, kRgba8, [](int x, int y) {
        return Rgba{1, WavyNormal(x, y)[1], 0, WavyNormal(x, y)[0]};
      }));
  EXPECT_THAT(Codes(Convert("a_normal.png -o a.dds --format bc5")), IsEmpty());
  Rgba expected = WavyNormal(3, 13);
  Convert("a_normal.png -o a.png --output-alpha none");
  EXPECT_THAT(Load("a.png").pixels.At(3, 13), Near(expected, 0.01F));
  expected[2] = 0;
  EXPECT_THAT(Load("a.dds").pixels.At(3, 13), Near(expected, 0.02F));
}

TEST_F(Edits, DataInBlueIsAveragedAndKept) {
  const Image source = PackedNormals();
  Png("T_Rock_NRM.png", source);
  EXPECT_THAT(Codes(Convert("T_Rock_NRM.png -o a.ktx2")), IsEmpty());
  const Image mip = std::move(Load("a.ktx2").mips.at(0));
  for (int x = 0; x < 16; ++x) {
    const float mean = (source.At(2 * x, 0)[2] + source.At(2 * x + 1, 0)[2] + source.At(2 * x, 1)[2] +
                        source.At(2 * x + 1, 1)[2]) /
                       4;
    EXPECT_NEAR(mip.At(x, 0)[2], mean, 0.51 / 255);
  }
  EXPECT_EQ(Convert("T_Rock_NRM.png -o a.ktx2 --preset desktop")["format"], "bc7");
  EXPECT_THAT(Codes(Convert("T_Rock_NRM.png -o a.ktx2 --format bc5")), ElementsAre("channel-dropped"));
  EXPECT_EQ(Convert("T_Rock_NRM.png -o a.ktx2 --preset desktop --normal-layout tangent")["format"], "bc5");
}

TEST(NormalLayouts, AFewOddTexelsChangeNothing) {
  const auto layout = [](const std::function<void(Rgba&)>& change) {
    Image image = Drawn(48, 48, kRgba8, [&](int x, int y) {
      Rgba texel = WavyNormal(x, y);
      change(texel);
      return texel;
    });
    for (int i = 0; i < 5; ++i) image.Set(9 * i, 7 * i, {0.9F, 0.1F, 0.4F, 0.2F});
    const NormalEncoding encoding = FindNormalEncoding(AsSource(std::move(image)));
    EXPECT_FALSE(encoding.is_close);
    return encoding.layout;
  };
  EXPECT_EQ(layout([](Rgba&) {}), NormalLayout::kTangent);
  EXPECT_EQ(layout([](Rgba& t) { t[2] = 1; }), NormalLayout::kTangent);
  EXPECT_EQ(layout([](Rgba& t) { t[2] = 0; }), NormalLayout::kTwoChannel);
  EXPECT_EQ(layout([](Rgba& t) { t[2] = t[0] > 0.7F ? 1 : 0; }), NormalLayout::kPacked);
  EXPECT_EQ(layout([](Rgba& t) { t = {1, t[1], 0, t[0]}; }), NormalLayout::kAlphaGreen);
  EXPECT_EQ(layout([](Rgba& t) { t = {t[1], t[1], t[1], t[0]}; }), NormalLayout::kYyyx);
  // Vectors that are only too short are still X, Y and Z.
  EXPECT_EQ(layout([](Rgba& t) {
              t = {0.7F * t[0] + 0.15F, 0.7F * t[1] + 0.15F, 0.7F * t[2] + 0.15F, 1};
            }),
            NormalLayout::kTangent);
}

TEST(NormalLayouts, OcclusionInThePublicLabPbrMapsIsData) {
  REQUIRE_SHARED_DATA();
  int maps = 0;
  for (const std::string& name : FilesBelow(SharedData("trees/replete"))) {
    if (!name.ends_with("_n.png")) continue;
    ++maps;
    EXPECT_EQ(FindNormalEncoding(LoadImage(SharedData("trees/replete") / name)).layout, NormalLayout::kPacked)
        << name;
  }
  EXPECT_GT(maps, 20);
}

TEST_F(Edits, OnlyRoughnessIsWidenedAndSmoothnessNarrowed) {
  Png("wall_normal.png", Image8(4, 4, 3, {204, 128, 230, 51, 128, 230}));
  for (const char* map : {"roughness", "height", "ao", "metallic"})
    Png(fmt::format("in/wall_{}.png", map), Image8(4, 4, 1, {51}));
  Png("in/wall_gloss.png", Image8(4, 4, 1, {204}));
  Png("in/wall_rma.png", Image8(4, 4, 3, {51, 0, 240}));
  Files("convert in -o out --roughness-from wall_normal.png");
  const double sharpness = (3 * 0.8 - 0.8 * 0.8 * 0.8) / (1 - 0.8 * 0.8);
  const auto wider = static_cast<int>(std::lround(255 * std::pow(std::pow(0.2, 4) + 2 / sharpness, 0.25)));
  const auto mip = [&](const char* map) {
    return Codes8(Load(fmt::format("out/wall_{}.ktx2", map)).mips.at(0));
  };
  EXPECT_NEAR(mip("roughness")[0], wider, 1);
  EXPECT_NEAR(mip("gloss")[0], 255 - wider, 1);
  EXPECT_THAT(mip("rma"), NearCodes(wider, 0, 240, 255));
  for (const char* map : {"height", "ao", "metallic"}) EXPECT_EQ(mip(map)[0], 51) << map;
}

}  // namespace
}  // namespace lintex::test
