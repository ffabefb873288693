// What the usage of a texture asks of its format, its size and its levels.
#include <gmock/gmock.h>

#include "codecs/decode.h"
#include "requests.h"

namespace lintex::test {
namespace {

CookRequest UsedAs(const Image& image, const ImageUse& use, std::string_view flags, bool is_in_gltf = false) {
  CookRequest request = RequestForImage(SourceOfImage(image), flags);
  request.inputs[0].context.forced.reset();
  request.inputs[0].context.uses = {use};
  request.is_in_gltf = is_in_gltf;
  return request;
}

SourceImage ReadAgain(const CookedFile& file) { return DecodeImage(file.bytes, ".ktx2", {}); }

bool HaveSameTexels(const Image& a, const Image& b) {
  if (a.width() != b.width() || a.height() != b.height()) return false;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      if (a.At(x, y) != b.At(x, y)) return false;
    }
  }
  return true;
}

TEST(ExactSampling, KeepsEveryTexelUnderEachPreset) {
  const Image palette = NoisyImage(255, 1, 4), sprite = NoisyImage(50, 30, 3);
  for (const char* preset : {"desktop", "web"}) {
    for (const char* role : {"color", "data", "ui"}) {
      const std::string flags = fmt::format("sampling=exact min-psnr=0 preset={} role={}", preset, role);
      const CookedFile table = CookFile(RequestForImage(SourceOfImage(palette), flags));
      EXPECT_TRUE(HaveSameTexels(ReadAgain(table).pixels, palette)) << flags;
      EXPECT_EQ(table.report.levels, 1) << flags;
      EXPECT_EQ(table.Find("texels-changed"), nullptr);
      const CookedFile art = CookFile(RequestForImage(SourceOfImage(sprite), flags));
      EXPECT_TRUE(HaveSameTexels(ReadAgain(art).pixels, sprite)) << flags;
      EXPECT_EQ(art.report.levels, 6) << flags;
    }
  }
}

TEST(ExactSampling, ObeysANamedFormatOrSizeWithAWarning) {
  const SourceImage palette = SourceOfImage(NoisyImage(8, 8, 3));
  const CookedFile compressed = CookFile(RequestForImage(palette, "sampling=exact format=bc7"));
  EXPECT_EQ(compressed.report.format, Format::kBc7);
  EXPECT_NE(compressed.Find("texels-changed"), nullptr);
  const CookedFile resized = CookFile(RequestForImage(palette, "sampling=exact max-size=4 mips=full"));
  EXPECT_EQ(std::pair(resized.report.width, resized.report.levels), std::pair(4, 3));
  EXPECT_NE(resized.Find("texels-changed"), nullptr);
  EXPECT_TRUE(CookFile(RequestForImage(palette, "sampling=exact pad size=16x8")).report.findings.empty());
}

TEST(ChannelsInUse, SurviveTheChoiceOfFormat) {
  const Image gray = MakeImage(4, 4, {SampleType::kU8, 1}, {200});
  const ImageUse in_green = {.kind = SlotKind::kData, .channels = ChannelsNamed("g")};
  for (const char* flags : {"", "preset=desktop", "preset=desktop smallest=40"})
    EXPECT_NEAR(ReadAgain(CookFile(UsedAs(gray, in_green, flags))).pixels.At(1, 1)[1], 200 / 255.0, 0.01)
        << flags;
  EXPECT_NE(CookFile(UsedAs(gray, in_green, "preset=desktop")).report.format, Format::kBc4);
  EXPECT_NE(CookFile(UsedAs(gray, in_green, "format=bc4")).Find("channel-dropped"), nullptr);
  const ImageUse in_red = {.kind = SlotKind::kData, .channels = ChannelsNamed("r")};
  EXPECT_EQ(CookFile(UsedAs(gray, in_red, "preset=desktop")).report.format, Format::kBc4);
}

TEST(ChannelsInUse, StayGrayWhereAPlainFormatStandsInForBasis) {
  const SourceImage gray = SourceOfImage(NoisyImage(8, 8, 1));
  for (const char* flags : {"role=data preset=web min-psnr=90", "role=data preset=web sampling=exact"}) {
    const SourceImage stored = ReadAgain(CookFile(RequestForImage(gray, flags)));
    EXPECT_EQ(stored.stored_format.value_or(TexelFormat()).layout, "R8G8B8A8") << flags;
    EXPECT_TRUE(HaveSameTexels(stored.pixels, gray.pixels)) << flags;
  }
}

TEST(ChannelsInUse, AreNotClippedWhereDataGoesPastOne) {
  Image light(4, 4, {SampleType::kF16, 3});
  for (int i = 0; i < 16; ++i) light.Set(i % 4, i / 4, {8, 4, 2, 1});
  const CookedFile file = CookFile(RequestForImage(SourceOfImage(light), "role=data preset=desktop"));
  EXPECT_EQ(file.report.format, Format::kBc6h);
  EXPECT_NEAR(ReadAgain(file).pixels.At(0, 0)[0], 8, 0.1);
}

TEST(InAModel, AlphaThatNoMaterialUsesIsDropped) {
  const Image image = MakeImage(4, 4, {SampleType::kU8, 4}, {200, 30, 30, 0});
  const ImageUse opaque = {
      .under_gltf = true, .channels = ChannelsNamed("rgb"), .alpha = AlphaContent::kUnread};
  const CookedFile in_model = CookFile(UsedAs(image, opaque, "preset=web", true));
  EXPECT_EQ(ReadAgain(in_model).stored_format.value_or(TexelFormat()).layout, "ETC1S_RGB");
  EXPECT_NEAR(ReadAgain(in_model).pixels.At(0, 0)[0], 200 / 255.0, 0.02);
  EXPECT_TRUE(in_model.report.findings.empty());
  EXPECT_EQ(ReadAgain(CookFile(UsedAs(image, opaque, "preset=web"))).pixels.At(0, 0)[3], 0);
}

TEST(InAModel, ALoneOcclusionMapIsRrr) {
  const Image image = MakeImage(4, 4, {SampleType::kU8, 3}, {200, 10, 90});
  const ImageUse occlusion = {.kind = SlotKind::kData,
                              .under_gltf = true,
                              .channels = ChannelsNamed("r"),
                              .alpha = AlphaContent::kUnread};
  for (const auto& [flags, layout] : {std::pair("preset=web", "UASTC_RRR"), {"format=etc1s", "ETC1S_RRR"}}) {
    const SourceImage stored = ReadAgain(CookFile(UsedAs(image, occlusion, flags, true)));
    EXPECT_EQ(stored.stored_format.value_or(TexelFormat()).layout, layout);
    EXPECT_NEAR(stored.pixels.At(0, 0)[0], 200 / 255.0, 0.01);
  }
}

TEST(InAModel, PaddingIsRefused) {
  const auto pad = [](int side) { CookFile(UsedAs(NoisyImage(side, side, 3), {}, "preset=web pad", true)); };
  EXPECT_THAT(ErrorOf([&] { pad(5); }), testing::HasSubstr("texture coordinates"));
  EXPECT_NO_THROW(pad(8));
}

}  // namespace
}  // namespace lintex::test
