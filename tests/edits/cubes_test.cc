// Cubes from one picture, their seams, volumes, and taking them apart again.
#include "edits/sphere_support.h"
#include "lintex/cook.h"
#include "pipeline/extract.h"

namespace lintex::test {
namespace {

Rgba ColorOf(const std::array<double, 3>& direction) {
  return {static_cast<float>(direction[0] / 2 + 0.5), static_cast<float>(direction[1] / 2 + 0.5),
          static_cast<float>(direction[2] / 2 + 0.5), 1};
}

TEST_F(Edits, APanoramaIsSampledByDirection) {
  Exr("sky.exr", 64, 32, [](int x, int y) { return ColorOf(PanoramaDirection(x, y, 64)); });
  for (const auto& [flags, side] :
       {std::pair{"--format f16", 16}, {"--size 24x24", 24}, {"--size 8x8 --filter kaiser", 8}}) {
    Convert(fmt::format("sky.exr --cubemap -o sky.ktx2 --role color {}", flags));
    const SourceImage cube = Load("sky.ktx2");
    ASSERT_EQ(cube.shape, (Shape{.width = side, .height = side, .faces = 6}));
    const Image expected = Drawn(side, 6 * side, {SampleType::kF32, 4}, [side = side](int x, int y) {
      return ColorOf(SpecDirection(y / side, x, y % side, side));
    });
    EXPECT_LT(LargestDifference(cube.pixels, expected), 0.015) << flags;
  }
}

TEST_F(Edits, APanoramaKeepsTheEnergyOfEachTexel) {
  // Three suns of one texel, one in each channel. The widths give even and odd faces, whose edges may cut a
  // column.
  for (const int width : {128, 132, 130}) {
    for (const int row : {0, 1, 3, 16, 20, 32, width / 2 - 1}) {
      const std::array columns = {row, width / 8, width - 1};
      Exr("sky.exr", width, width / 2, [&](int x, int y) {
        Rgba texel = {0, 0, 0, 1};
        for (size_t c = 0; c < 3; ++c) texel[c] = y == row && x == columns[c] ? 5000 : 0;
        return texel;
      });
      Convert("sky.exr --cubemap -o sky.ktx2 --role color --mips none");
      for (const double energy : EnergyOfCube(Load("sky.ktx2").pixels))
        EXPECT_NEAR(energy / (5000 * SolidAngleOfRow(row, width)), 1, 0.025) << width << " " << row;
    }
  }
}

TEST_F(Edits, APanoramaOfOneColorKeepsItAtEverySize) {
  for (const int width : {2, 4, 6, 10, 12, 38}) {
    Png("sky.png", Image8(width, width / 2, 4, {200, 90, 40, 128}));
    Convert("sky.png --cubemap -o sky.ktx2 --role color --format srgb8");
    const Image faces = Load("sky.ktx2").pixels;
    EXPECT_EQ(LargestDifference(faces, Image8(faces.width(), faces.height(), 4, {200, 90, 40, 128})), 0)
        << width;
  }
}

TEST_F(Edits, APanoramaIsAveragedInLinearLight) {
  Png("sky.png", Image8(64, 32, 1, {0, 255}));
  Convert("sky.png --cubemap -o sky.ktx2 --role color --size 1x1");
  EXPECT_NEAR(Load("sky.ktx2").pixels.At(0, 4)[0], 0.5, 0.02);
}

TEST_F(Edits, CrossesAndStripsAreCutIntoTheSameFaces) {
  const Image faces = NoiseImage(4, 24, kRgb8, 1);
  Png("tall.png", faces);
  Png("wide.png", Drawn(24, 4, kRgb8, [&](int x, int y) { return faces.At(x % 4, x / 4 * 4 + y); }));
  const auto cross = [&](std::string_view cells, int columns) {
    return Drawn(4 * columns, 48 / columns, kRgb8, [&](int x, int y) {
      const char cell = cells[y / 4 * columns + x / 4];
      if (cell == 'z') return faces.At(3 - x % 4, 20 + 3 - y % 4);
      return cell == '.' ? Rgba{} : faces.At(x % 4, (cell - '0') * 4 + y % 4);
    });
  };
  Png("lying.png", cross(".2..1405.3..", 4));
  Png("standing.png", cross(".2.140.3..z.", 3));
  for (const char* sheet : {"tall", "wide", "lying", "standing"}) {
    Convert(fmt::format("{}.png --cubemap -o a.dds --role data", sheet));
    EXPECT_EQ(Load("a.dds").shape.faces, 6);
    EXPECT_EQ(LargestDifference(Load("a.dds").pixels, faces), 0) << sheet;
  }
  Color("square.png");
  EXPECT_THAT(Lintex("convert square.png --cubemap -o a.dds").err, HasSubstr("2:1 panorama"));
}

TEST_F(Edits, AWideFilterReadsTheNeighboringFace) {
  // Only +X is white. It lies to the right of +Z, and the triangle puts 1/8 of its weight past an edge.
  Png("strip.png", Drawn(8, 48, kRgb8, [](int, int y) {
        return y < 8 ? Rgba{1, 1, 1, 1} : Rgba{0, 0, 0, 1};
      }));
  Convert("strip.png --cubemap -o a.ktx2 --role data --format f32 --filter triangle");
  const Image mip = std::move(Load("a.ktx2").mips.at(0));
  EXPECT_NEAR(mip.At(3, 4 * 4 + 1)[0], 0.125, 1e-6);
  EXPECT_NEAR(mip.At(0, 1)[0], 0.875, 1e-6);
  EXPECT_EQ(mip.At(0, 4 * 4 + 1)[0], 0);
  Convert("strip.png --cubemap -o a.ktx2 --role data --format f32 --filter triangle --wrap clamp");
  EXPECT_EQ(Load("a.ktx2").mips.at(0).At(3, 4 * 4 + 1)[0], 0);
}

TEST(Volumes, AreFilteredInDepthAndComeApartAgain) {
  const Bytes black = EncodePng(Image8(2, 2, 1, {0})), white = EncodePng(Image8(2, 2, 1, {255}));
  const CookedTexture volume =
      lintex::Cook(CookJob{.images = {{"a.png", black}, {"b.png", white}},
                           .options = {.role = Role::kColor, .format = Format::kSrgb8},
                           .volume = true});
  std::vector<std::string> endings;
  std::vector<int> codes;
  FileReport report;
  Extract({{{InputSlot::kPicture, "fog.ktx2", [&] { return InputData(ByteView(volume.bytes)); }}}},
          ExtractLevels::kAll, report, [&](ExtractedFile file) {
            endings.push_back(std::move(file.ending));
            codes.push_back(Codes8(DecodeLevels(file.bytes).at(0))[0]);
          });
  EXPECT_THAT(endings, ElementsAre("_slice0.png", "_slice1.png", "_slice0_mip1.png"));
  EXPECT_THAT(codes, ElementsAre(0, 255, 188));
}

}  // namespace
}  // namespace lintex::test
