// The tiles of a UDIM set are filtered as one picture.
#include "edits/edit_support.h"
#include "support/reference_mips.h"

namespace lintex::test {
namespace {

class UdimTiles : public Edits {
 protected:
  static std::string NameOf(int u, int v) { return fmt::format("skin_albedo.{}", 1001 + u + 10 * v); }

  // Cuts `whole` into square tiles. Tile 1001 is its bottom left.
  void Cut(const Image& whole, int side) const {
    for (int v = 0; v < whole.height() / side; ++v) {
      for (int u = 0; u < whole.width() / side; ++u) {
        Png(fmt::format("in/{}.png", NameOf(u, v)), Drawn(side, side, whole.layout(), [&](int x, int y) {
              return whole.At(u * side + x, whole.height() - (v + 1) * side + y);
            }));
      }
    }
  }

  // The largest difference of a tile's level, which holds light, from its part of the whole set's.
  double ErrorOf(int u, int v, int level, const ReferenceLevel& whole) const {
    const SourceImage file = Load(fmt::format("out/{}.ktx2", NameOf(u, v)));
    const Image& tile = LevelOf(file, level);
    double error = 0;
    for (int y = 0; y < tile.height(); ++y) {
      for (int x = 0; x < tile.width(); ++x) {
        const auto wanted = whole.At(u * tile.width() + x, whole.height() - (v + 1) * tile.height() + y);
        for (size_t c = 0; c < 4; ++c) error = std::max(error, std::abs(tile.At(x, y)[c] - wanted[c]));
      }
    }
    return error;
  }

  // A material whose sampler repeats.
  void Material() const {
    dir.Write("in/m.mtlx",
              "<materialx version='1.38'><image name='i' type='color3'><input name='file' type='filename' "
              "value='skin_albedo.&lt;UDIM&gt;.png'/></image><standard_surface name='s' type='surfaceshader'>"
              "<input name='base_color' type='color3' nodename='i'/></standard_surface></materialx>");
  }
};

TEST_F(UdimTiles, MipsAreThoseOfTheWholeSet) {
  for (const auto& [side, channels, filter] :
       {std::tuple{16, 3, Filter::kLanczos}, {19, 4, Filter::kTriangle}}) {
    const Image whole = NoiseImage(3 * side, 3 * side, {SampleType::kU8, channels}, 1);
    Cut(whole, side);
    Files(fmt::format("convert in -o out --format f32 --input-alpha straight --role color --filter {}",
                      Name(filter)));
    ReferenceLevel wanted(whole, Role::kColor);
    for (int level = 1; level <= 4; ++level) {
      wanted = wanted.Resized(3 * (side >> level), 3 * (side >> level), filter, Wrap::kClamp);
      // The middle tile sees all the others. The filter of a small level reaches past what a corner sees.
      EXPECT_LT(ErrorOf(1, 1, level, wanted), 1e-4) << level;
      for (int i = 0; i < 9 && level <= 2; ++i)
        EXPECT_LT(ErrorOf(i % 3, i / 3, level, wanted), 1e-4) << level << " " << i;
    }
  }
}

TEST_F(UdimTiles, AnEnlargedTileReadsItsNeighborAndNeverWraps) {
  const Image whole = NoiseImage(16, 8, kRgb8, 2);
  Cut(whole, 8);
  Material();
  for (const char* wrap : {"", " --wrap repeat"}) {
    Files(fmt::format("convert in -o out --format f32 --size 16x16{}", wrap));
    // Doubling gives the nearest texel three quarters of the weight, and the next one the rest.
    const auto light = [&](int x) { return SrgbToLight(whole.At(std::clamp(x, 0, 15), 0)[0]); };
    for (int x = 0; x < 32; ++x) {
      const double wanted = 0.75 * light(x / 2) + 0.25 * light(x / 2 + (x % 2 == 0 ? -1 : 1));
      const SourceImage tile = Load(fmt::format("out/{}.ktx2", NameOf(x / 16, 0)));
      EXPECT_NEAR(tile.pixels.At(x % 16, 0)[0], wanted, 1e-4) << x << wrap;
    }
  }
}

TEST_F(UdimTiles, PicturesThatAreOnlyNumberedLikeTilesDoNotBleed) {
  Png("in/card_1001.png", Image8(16, 16, 3, {220, 30, 30}));
  Png("in/card_1002.png", Image8(16, 16, 3, {30, 30, 220}));
  Files("convert in -o out --role color --format srgb8 --size 32x32");
  EXPECT_THAT(Codes8(Load("out/card_1001.ktx2").pixels, 31, 9), testing::ElementsAre(220, 30, 30, 255));
}

TEST_F(UdimTiles, SlopesOfHeightsCrossTheSeams) {
  const Image whole = NoiseImage(32, 32, {SampleType::kU16, 1}, 4);
  Cut(whole, 16);
  Files("convert in -o out --format f32 --height-to-normal 2 --filter triangle");
  const auto height = [&](int x, int y) { return whole.At(std::clamp(x, 0, 31), std::clamp(y, 0, 31))[0]; };
  const Image normals = Drawn(32, 32, {SampleType::kF32, 3}, [&](int x, int y) {
    const float nx = height(x - 1, y) - height(x + 1, y), ny = height(x, y + 1) - height(x, y - 1);
    const float length = std::hypot(nx, ny, 1.0F);
    return Rgba{(nx / length + 1) / 2, (ny / length + 1) / 2, (1 / length + 1) / 2, 1};
  });
  const ReferenceLevel wanted(normals, Role::kNormal);
  for (int i = 0; i < 4; ++i) {
    EXPECT_LT(ErrorOf(i % 2, i / 2, 0, wanted), 1e-4) << i;
    EXPECT_LT(ErrorOf(i % 2, i / 2, 1, wanted.Halved(Filter::kTriangle)), 1e-4) << i;
  }
}

TEST_F(UdimTiles, NeighborsMayDifferInSizeAndChannels) {
  Material();
  Png("in/skin_albedo.1001.png", Image8(8, 8, 3, {255, 0, 0}));
  Png("in/skin_albedo.1002.png", MakeImage(2, 2, {SampleType::kU16, 1}, {65535}));
  Png("in/skin_albedo.1011.png", Image8(32, 32, 3, {255, 0, 255}));
  // The triangle gives the texel past an edge an eighth of the weight.
  constexpr float kPast = 0.125F;
  Convert("in/skin_albedo.1001.png -o a.ktx2 --format f32 --filter triangle");
  const Image mip = Load("a.ktx2").mips.at(0);
  EXPECT_THAT(mip.At(0, 3), Near({1, 0, 0, 1}, 1e-4F));
  EXPECT_THAT(mip.At(3, 3), Near({1, kPast, kPast, 1}, 1e-4F));
  EXPECT_THAT(mip.At(0, 0), Near({1, 0, kPast, 1}, 1e-4F));
  Convert("in/skin_albedo.1001.png -o b.ktx2 --format f32 --filter triangle --flip-x --flip-y");
  const Image flipped = Load("b.ktx2").mips.at(0);
  for (int i = 0; i < 16; ++i)
    EXPECT_THAT(flipped.At(3 - i % 4, 3 - i / 4), Near(mip.At(i % 4, i / 4), 1e-4F));
}

TEST_F(UdimTiles, ATileIsTheSameAloneAndFollowsItsNeighbor) {
  Cut(NoiseImage(32, 16, kRgb8, 3), 16);
  Files("convert in -o out --filter kaiser");
  Convert("in/skin_albedo.1002.png -o alone.ktx2 --filter kaiser");
  const std::string before = ReadText(dir / "out/skin_albedo.1002.ktx2");
  EXPECT_EQ(ReadText(dir / "alone.ktx2"), before);
  Png("in/skin_albedo.1001.png", Image8(16, 16, 3, {200, 90, 40}));
  Files("convert in -o out --filter kaiser");
  EXPECT_NE(ReadText(dir / "out/skin_albedo.1002.ktx2"), before);
}

TEST_F(UdimTiles, AllTilesHaveOneRole) {
  Png("in/part.1001.png", Drawn(32, 32, kRgb8, WavyNormal));
  Png("in/part.1002.png", Image8(32, 32, 3, {0}));  // An empty tile, as bakers write it.
  for (const nlohmann::json& file : Files("convert in -o out")) EXPECT_EQ(file.at("role"), "normal");
  EXPECT_EQ(Convert("in/part.1002.png -o alone.ktx2").at("role"), "normal");
}

}  // namespace
}  // namespace lintex::test
