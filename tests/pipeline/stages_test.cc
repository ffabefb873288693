// No stage changes what an earlier one made, and the report tells what the output takes.
#include <gtest/gtest.h>

#include "blocks/compress.h"
#include "pipeline/footprint.h"
#include "requests.h"

namespace lintex::test {
namespace {

TEST(Stages, OneDecodeServesManyTargets) {
  const SourceImage shared = SourceOfImage(NoisyImage(22, 12, 4));
  for (const char* flags :
       {"bleed", "", "input-alpha=premultiplied-encoded", "flip-y invert=r", "pad size=32x16",
        "role=normal normal-layout=dxt5nm format=bc5", "height-to-normal=2 role=normal", "preset=web",
        "preset=desktop alpha-coverage=0.5", "role=data"}) {
    EXPECT_TRUE(CookFile(RequestForImage(shared, flags)).bytes ==
                CookFile(RequestForImage(SourceOfImage(NoisyImage(22, 12, 4)), flags)).bytes)
        << flags;
  }
}

TEST(Stages, OneMipChainServesManyFormats) {
  const SourceImage source = SourceOfImage(NoisyImage(24, 12, 4));
  FileReport report;
  const auto prepare = [&](const CookRequest& request) {
    return Prepare(Identify(request, StoredMips::kAsNeeded, report), request, report);
  };
  const Texture chain = FilterLevels(prepare(RequestForImage(source, "format=bc7")), report);
  for (const char* flags : {"format=bc7", "format=etc1s", "format=bc3", "format=uastc"}) {
    const CookRequest request = RequestForImage(source, flags);
    const Recipe recipe = prepare(request).recipe;
    const Texture blocks = Compress(chain, EncodeSettingsOf(recipe, Simd::kAuto)).texture;
    EXPECT_TRUE(TextureToBytes(blocks, recipe.file) == CookFile(request).bytes) << flags;
  }
}

TEST(Stages, ReportTheGpuBytesOfAllLevels) {
  // 16x16 has 341 texels in 5 levels, and 16 + 4 + 1 + 1 + 1 blocks.
  const std::tuple<int, const char*, uint64_t> cases[] = {{3, "", 341 * 8},
                                                          {3, "format=bc1", 23 * 8},
                                                          {3, "format=etc1s", 23 * 8},
                                                          {4, "format=etc1s", 23 * 16},
                                                          {3, "format=uastc", 23 * 16},
                                                          {1, "role=data", 341}};
  for (const auto& [channels, flags, bytes] : cases) {
    const CookRequest request = RequestForImage(SourceOfImage(NoisyImage(16, 16, channels)), flags);
    FileReport dry;
    DryRun(request, dry);
    EXPECT_EQ(dry.gpu_bytes, bytes) << flags;
    EXPECT_EQ(CookFile(request).report.gpu_bytes, bytes) << flags;
  }
}

TEST(Stages, EstimateAtLeastTheMemoryThatTheyMustHold) {
  constexpr uint64_t kTexels = uint64_t{8192} * 8192;
  const auto bytes_a_texel = [](std::string_view flags) {
    return EstimateMemory(std::array{InputSize{0, {kTexels, 4}}}, OnePicture(), OptionsOf(flags)) / kTexels;
  };
  EXPECT_GE(bytes_a_texel(""), 4U);
  EXPECT_LT(bytes_a_texel(""), bytes_a_texel("zstd"));
  EXPECT_GE(bytes_a_texel("zstd"), 4U + 8);  // The source, and FP16 levels.
  EXPECT_GE(bytes_a_texel("preset=desktop smallest=44"),
            4U * 3 + 1);  // Also the full and the enlarged texels.
}

TEST(Stages, GiveTheWebAVolumeThatItCanLoad) {
  const SourceImage volume = {NoisyImage(4, 16, 3), {4, 4, 4, 1, 1, false, Dimensions::k3d}};
  const CookedFile by_preset = CookFile(RequestForImage(volume, "preset=web"));
  EXPECT_EQ(by_preset.report.format, Format::kSrgb8);
  EXPECT_TRUE(by_preset.report.findings.empty());
  EXPECT_NE(CookFile(RequestForImage(volume, "format=uastc")).Find("not-loadable"), nullptr);
}

TEST(Stages, WarnOfRdoThatServesNoTexture) {
  const SourceImage source = SourceOfImage(NoisyImage(4, 4, 3));
  const CookedFile file = CookFile(RequestForImage(source, "format=etc1s rdo=1"));
  ASSERT_NE(file.Find("option-unused"), nullptr);
  EXPECT_EQ(file.Find("option-unused")->level, Severity::kWarning);
  EXPECT_EQ(CookFile(RequestForImage(source, "format=uastc rdo=1")).Find("option-unused"), nullptr);
}

}  // namespace
}  // namespace lintex::test
