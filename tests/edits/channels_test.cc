// Swizzles, inversions, flips, packs and normals from heights.
#include "edits/edit_support.h"

namespace lintex::test {
namespace {

TEST(Swizzle, MovesAndInvertsStoredValuesOnEveryLevel) {
  const Cooked cooked = Cook(Image8(2, 2, 4, {10, 20, 30, 40}), "role=data swizzle=b1ar invert=ra");
  EXPECT_THAT(cooked.Codes(0), ElementsAre(225, 255, 40, 245));
  EXPECT_THAT(cooked.Codes(1), ElementsAre(225, 255, 40, 245));
  EXPECT_EQ(Cook(MakeImage(1, 1, {SampleType::kU16, 1}, {1234}), "role=data invert=r").Level(0).At(0, 0)[0],
            64301.0F / 65535);
  EXPECT_THAT(Cook(Image8(1, 1, 1, {10}), "role=data invert=g").Codes(0), ElementsAre(10, 245, 10, 255));
  EXPECT_THAT(Cook(Image8(1, 1, 2, {10, 20}), "role=data invert=a").Codes(0), ElementsAre(10, 10, 10, 235));
}

TEST(Flips, MirrorEachPictureAndLeaveValues) {
  const auto corner = [](const char* flags) {
    return Cook(Image8(3, 2, 1, {1, 2, 3, 4, 5, 6}), fmt::format("role=data {}", flags)).Codes(0)[0];
  };
  EXPECT_EQ(corner("flip-x"), 3);
  EXPECT_EQ(corner("flip-y"), 4);
  EXPECT_EQ(corner("flip-x flip-y"), 6);
  SourceImage layers = AsSource(Image8(1, 4, 1, {1, 2, 3, 4}));
  layers.shape = {.width = 1, .height = 2, .layers = 2, .is_array = true};
  EXPECT_EQ(Cook(std::move(layers), "role=data flip-y").Codes(0, 0, 2)[0], 4);
}

TEST_F(Edits, FormatAlphaAndRoleFollowTheSwizzledResult) {
  Png("leaf_albedo.png", Image8(4, 4, 4, {200, 90, 40, 255, 200, 90, 40, 0}));
  const auto channels = [&] { return Load("a.ktx2").stored_format.value_or(TexelFormat()).channels(); };
  // Alpha takes no curve, wherever it moves.
  EXPECT_EQ(Convert("leaf_albedo.png -o a.ktx2 --swizzle a")["role"], "data");
  EXPECT_EQ(channels(), 1);
  EXPECT_EQ(Codes8(Load("a.ktx2").mips.at(0))[0], 128);
  Convert("leaf_albedo.png -o a.ktx2 --swizzle gr");
  EXPECT_EQ(channels(), 2);
  EXPECT_THAT(Codes8(Load("a.ktx2").pixels), ElementsAre(90, 200, 0, 255));
  EXPECT_EQ(Convert("leaf_albedo.png -o a.ktx2 --swizzle a --preset desktop")["format"], "bc4");
  EXPECT_EQ(Convert("leaf_albedo.png -o a.ktx2 --swizzle ra --preset desktop")["format"], "bc5");

  const nlohmann::json opaque = Convert("leaf_albedo.png -o a.png --swizzle bgr --format srgb8");
  EXPECT_EQ(opaque["role"], "color");
  EXPECT_EQ(Load("a.png").pixels.layout().channels, 3);
  EXPECT_THAT(Codes8(Load("a.png").pixels, 1), ElementsAre(40, 90, 200, 255));
  EXPECT_THAT(Codes(Convert("leaf_albedo.png -o a.ktx2 --swizzle rgb1 --format bc1")), IsEmpty());

  Png("wall_normal.png", Drawn(16, 16, kRgb8, WavyNormal));
  EXPECT_EQ(Convert("wall_normal.png -o a.ktx2 --swizzle rg")["role"], "normal");
  EXPECT_EQ(channels(), 2);
  EXPECT_EQ(Convert("wall_normal.png -o a.ktx2 --swizzle b")["role"], "data");
}

TEST_F(Edits, EveryContainerTakesEveryCountOfChannels) {
  Png("a.png", Image8(4, 4, 4, {51, 102, 153, 204}));
  for (const char* container : {"ktx2", "dds", "png", "tiff", "tga", "exr"}) {
    for (const char* role : {"data", "color"}) {
      for (const std::string_view swizzle : {"g", "gr", "grb"}) {
        Convert(fmt::format(
            "a.png -o b.{} --role {} --swizzle {} --input-transfer linear --output-transfer linear",
            container, role, swizzle));
        const Rgba texel = Load(fmt::format("b.{}", container)).pixels.At(0, 0);
        EXPECT_NEAR(texel[0], 0.4, 1e-3) << container << " " << role << " " << swizzle;
        EXPECT_NEAR(texel[1], swizzle.size() == 1 ? 0.4 : 0.2, 1e-3)
            << container << " " << role << " " << swizzle;
        EXPECT_EQ(texel[3], 1);
      }
    }
  }
}

TEST_F(Edits, SwizzleAndFlipAgreeWithOiiotool) {
  REQUIRE_TOOL("oiiotool");
  Png("a.png", NoiseImage(19, 7, {SampleType::kU16, 3}, 5));
  Convert("a.png -o ours.tiff --role data --swizzle brg --invert rgb --flip-x --flip-y");
  ASSERT_EQ(RunTool(dir.path(), {"oiiotool", "a.png", "--ch", "R=B,G=R,B=G", "--invert", "--flip", "--flop",
                                 "-o", "theirs.tiff"})
                .exit_code,
            0);
  EXPECT_EQ(LargestDifference(Load("ours.tiff").pixels, Load("theirs.tiff").pixels), 0);
}

TEST(HeightToNormal, FollowsTheSlopeWithGreenUp) {
  // It rises by 0.1 a texel to the right, and by 0.05 a texel downward.
  const auto slope = [] {
    return Drawn(6, 6, {SampleType::kF32, 1}, [](int x, int y) {
      return Rgba{0.1F * static_cast<float>(x) + 0.05F * static_cast<float>(y)};
    });
  };
  const auto stored = [](float x, float y) {
    const float length = std::hypot(x, y, 1.0F);
    return Rgba{(x / length + 1) / 2, (y / length + 1) / 2, (1 / length + 1) / 2, 1};
  };
  EXPECT_THAT(Cook(slope(), "role=normal height-to-normal=10").Level(0).At(2, 3),
              Near(stored(-1, 0.5F), 1e-5F));
  EXPECT_THAT(Cook(slope(), "role=normal height-to-normal=10 flip-green").Level(0).At(2, 3),
              Near(stored(-1, -0.5F), 1e-5F));
  // Across the left edge the height falls from 0.5 to 0.1.
  EXPECT_THAT(Cook(slope(), "role=normal height-to-normal=10 wrap=repeat").Level(0).At(0, 3),
              Near(stored(2, 0.5F), 1e-5F));
  EXPECT_THAT(Cook(Image8(2, 2, 3, {77}), "role=normal height-to-normal=5").Codes(0),
              ElementsAre(128, 128, 255, 255));
}

TEST(Packs, TakeChannelsAndConstantsAndTheLargestSize) {
  const Bytes occlusion = EncodePng(Image8(2, 1, 1, {0, 200}));
  const Bytes mask = EncodePng(MakeImage(4, 1, {SampleType::kU16, 4}, {1, 2, 3, 13107}));
  CookRequest request = {
      .inputs = {{InputSlot::kPicture, "ao.png", [&] { return InputData(ByteView(occlusion)); }},
                 {InputSlot::kPicture, "mask.png", [&] { return InputData(ByteView(mask)); }}},
      .assembly = PackedChannels{{{0}, {1, Channel::kAlpha}, {.constant = 1}}},
      .options = {.invert = std::vector{Channel::kGreen}}};
  MemorySink sink;
  FileReport report;
  lintex::Cook(request, sink, report);
  EXPECT_EQ(report.role, Role::kData);
  EXPECT_EQ(report.format, Format::kU16);
  EXPECT_THAT(Codes8(DecodeLevels(sink.Take()).at(0), 1), ElementsAre(50, 204, 255, 255));
  std::get<PackedChannels>(request.assembly).channels[0].channel = Channel::kAlpha;
  EXPECT_THAT(ErrorOf([&] { DryRun(request, report); }), HasSubstr("ao.png has no alpha"));
}

}  // namespace
}  // namespace lintex::test
