// A source's own mips are kept, or their loss is a warning.
#include "edits/edit_support.h"
#include "findings/authored_mips.h"

namespace lintex::test {
namespace {

TEST_F(Edits, APrefilteredCubeIsKeptOrReported) {
  PrefilteredCube("sky.dds");
  EXPECT_THAT(Codes(Convert("sky.dds -o a.ktx2 --role color")), ElementsAre("authored-mips"));
  EXPECT_THAT(Codes(Convert("sky.dds -o a.ktx2 --role color --mips keep --format srgb8")), IsEmpty());
  const SourceImage kept = Load("a.ktx2");
  ASSERT_EQ(kept.mips.size(), 2);
  EXPECT_EQ(Codes8(kept.mips[0], 1, 11)[0], std::lround(255 * LightToSrgb(0.5)));
  EXPECT_EQ(Codes8(kept.mips[1], 0, 5)[0], std::lround(255 * LightToSrgb(0.25)));

  const nlohmann::json smaller = Convert("sky.dds -o a.ktx2 --role color --mips keep --max-size 3");
  EXPECT_EQ(smaller["width"], 2);
  EXPECT_EQ(smaller["levels"], 2);
  EXPECT_EQ(Load("a.ktx2").pixels.At(0, 0)[0], 0.5F);

  Convert("sky.dds sky.dds --array -o two.ktx2 --role color --mips keep --swizzle r0br");
  EXPECT_EQ(Load("two.ktx2").mips.at(1).At(0, 11), (Rgba{0.25F, 0, 0.25F, 0.25F}));
}

TEST(AuthoredMips, NoFilterOrColorSpaceCountsAsAuthored) {
  for (const char* role : {"color", "data", "normal"}) {
    for (const char* filter : {"box", "triangle", "kaiser"}) {
      const bool is_normal = std::string_view(role) == "normal";
      const auto paint = [&](int x, int y) {
        const float stripes = x / 5 % 2 == 0 ? 1 : 0;
        return is_normal ? WavyNormal(5 * x, 3 * y)
                         : Rgba{stripes, Scatter(x, y), static_cast<float>(y) / 40, x + y > 50 ? 0.0F : 1.0F};
      };
      const Cooked cooked =
          Cook(Drawn(56, 40, kRgba8, paint), fmt::format("role={} filter={} format=u8", role, filter));
      SourceImage source = AsSource(cooked.Level(0));
      for (int level = 1; level < cooked.texture.info.levels; ++level)
        source.mips.push_back(cooked.Level(level));
      // Data is averaged as stored, which for color is gamma space.
      EXPECT_EQ(FindAuthoredLevel(source, is_normal ? Role::kNormal : Role::kColor), std::nullopt)
          << role << " " << filter;
    }
  }
}

TEST(AuthoredMips, ABlurThatKeepsTheMeanIsAuthored) {
  SourceImage source = AsSource(Drawn(32, 32, kRgb8, [](int x, int) {
    return x < 16 ? Rgba{0, 0, 0, 1} : Rgba{1, 1, 1, 1};
  }));
  source.mips.push_back(Image8(16, 16, 3, {128}));
  EXPECT_EQ(FindAuthoredLevel(source, Role::kData), 1);
}

}  // namespace
}  // namespace lintex::test
