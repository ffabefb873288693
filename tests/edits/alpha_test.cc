// The two conventions of premultiplied alpha, and light under zero alpha.
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

TEST(Premultiplied, BlockNoiseDoesNotSwitchTheConvention) {
  // White at alpha 128, as 5:6:5 colors round it.
  EXPECT_THAT(
      Cook(Premultiplied(Image8(4, 4, 4, {132, 130, 132, 128}), /*is_lossy=*/true), "format=srgb8").Codes(0),
      ElementsAre(255, 255, 255, 128));
}

TEST(Premultiplied, NorDoAFewOddTexels) {
  Image image = Image8(16, 16, 4, {128, 64, 0, 128});
  image.Set(5, 5, {0.9F, 0.9F, 0.9F, 0.2F});
  const Cooked cooked = Cook(Premultiplied(std::move(image)), "format=srgb8");
  EXPECT_THAT(cooked.Codes(0), NearCodes(255, 128, 0, 128));
  EXPECT_THAT(cooked.findings, IsEmpty());
}

TEST(Premultiplied, AFlagSaysWhich) {
  const auto gray = [](const char* flags) {
    return Cook(Image8(1, 1, 4, {64, 64, 64, 128}), flags).Codes(0)[0];
  };
  EXPECT_NEAR(gray("format=srgb8 input-alpha=premultiplied-encoded"), 127.5, 0.5);
  EXPECT_EQ(gray("format=srgb8 input-alpha=premultiplied-linear"),
            std::lround(255 * LightToSrgb(SrgbToLight(64.0 / 255) * 255 / 128)));
  EXPECT_THAT(ErrorOf([&] { gray("output-alpha=premultiplied-linear"); }), Not(IsEmpty()));
}

TEST(Premultiplied, LightUnderZeroAlphaIsKeptOrReported) {
  const auto flame = [] {
    return Premultiplied(MakeImage(2, 1, {SampleType::kF32, 4}, {4, 2, 1, 0, 0.2, 0.2, 0.2, 1}));
  };
  EXPECT_THAT(Cook(flame()).FindingCodes(), ElementsAre("emission-dropped"));
  const Cooked kept = Cook(flame(), "output-alpha=premultiplied");
  EXPECT_THAT(kept.Level(1).At(0, 0), Near({2.1F, 1.1F, 0.6F, 0.5F}, 1e-6F));
  EXPECT_THAT(kept.findings, IsEmpty());

  const Cooked encoded = Cook(Image8(2, 1, 4, {255, 0, 0, 0, 0, 51, 0, 51}),
                              "format=f32 input-alpha=premultiplied-encoded output-alpha=premultiplied");
  EXPECT_THAT(encoded.Level(1).At(0, 0), Near({0.5F, 0.1F, 0, 0.1F}, 1e-5F));
}

TEST_F(Edits, ConvertAndCheckHaveOneRuleForZeroAlpha) {
  Png("a_albedo.png", Image8(4, 4, 4, {200, 90, 40, 0}));
  for (const char* command : {"check", "inspect", "convert -o a.ktx2"}) {
    EXPECT_EQ(Lintex(fmt::format("{} a_albedo.png --strict", command)).exit_code, 1) << command;
    EXPECT_EQ(Lintex(fmt::format("{} a_albedo.png --strict --input-alpha none", command)).exit_code, 0)
        << command;
  }
}

}  // namespace
}  // namespace lintex::test
