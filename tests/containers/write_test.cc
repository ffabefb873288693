// Expected words are from the KTX2 and DDS specifications and from Khronos's reference generator.
#include <gmock/gmock.h>

#include "base/parallel.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using enum Format;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<uint32_t> WordsAt(ByteView file, size_t offset, size_t count) {
  std::vector<uint32_t> words(count);
  for (size_t i = 0; i < count; ++i) words[i] = ReadLittle<uint32_t>(file, offset + 4 * i);
  return words;
}

std::vector<uint32_t> Descriptor(const TextureInfo& info) {
  const Bytes header = LayOutKtx2(info).header;
  return WordsAt(header, ReadLittle<uint32_t>(header, 48), ReadLittle<uint32_t>(header, 52) / 4);
}

struct DescriptorCase {
  TextureInfo info;
  uint32_t vk_format, type_size, color_word, block_word, bytes;
  std::vector<std::array<uint32_t, 3>> samples;  // The first word, lower and upper.
};

TEST(Ktx2Writer, DescribesEachFormatWordForWord) {
  constexpr uint32_t kOne = 0x3F800000, kMinus = 0xBF800000, kAll = 0xFFFFFFFF;
  const auto srgb = [](Format format, int channels = 4) {
    return TextureInfo{
        .format = format, .channels = channels, .transfer = kSrgb, .primaries = Primaries::kBt709};
  };
  // clang-format off
  const DescriptorCase cases[] = {
    {{kU8}, 37, 1, 0x10001, 0, 4, {{0x00070000, 0, 255}, {0x01070008, 0, 255}, {0x02070010, 0, 255}, {0x0F070018, 0, 255}}},
    {srgb(kU8), 43, 1, 0x20101, 0, 4, {{0x00070000, 0, 255}, {0x01070008, 0, 255}, {0x02070010, 0, 255}, {0x1F070018, 0, 255}}},
    {{kU8, 1}, 9, 1, 0x10001, 0, 1, {{0x00070000, 0, 255}}},
    {srgb(kU8, 1), 15, 1, 0x20101, 0, 1, {{0x00070000, 0, 255}}},
    {{kU16}, 91, 2, 0x10001, 0, 8, {{0x000F0000, 0, 65535}, {0x010F0010, 0, 65535}, {0x020F0020, 0, 65535}, {0x0F0F0030, 0, 65535}}},
    {{kU16, 1}, 70, 2, 0x10001, 0, 2, {{0x000F0000, 0, 65535}}},
    {{kF16}, 97, 2, 0x10001, 0, 8, {{0xC00F0000, kMinus, kOne}, {0xC10F0010, kMinus, kOne}, {0xC20F0020, kMinus, kOne}, {0xCF0F0030, kMinus, kOne}}},
    {{kF16, 1}, 76, 2, 0x10001, 0, 2, {{0xC00F0000, kMinus, kOne}}},
    {{kF32}, 109, 4, 0x10001, 0, 16, {{0xC01F0000, kMinus, kOne}, {0xC11F0020, kMinus, kOne}, {0xC21F0040, kMinus, kOne}, {0xCF1F0060, kMinus, kOne}}},
    {{kF32, 1}, 100, 4, 0x10001, 0, 4, {{0xC01F0000, kMinus, kOne}}},
    {{kRgb10a2}, 64, 4, 0x10001, 0, 4, {{0x00090000, 0, 1023}, {0x0109000A, 0, 1023}, {0x02090014, 0, 1023}, {0x0F01001E, 0, 3}}},
    {{kR11g11b10}, 122, 4, 0x10001, 0, 4, {{0x800A0000, 0, kOne}, {0x810A000B, 0, kOne}, {0x82090016, 0, kOne}}},
    {{kRgb9e5}, 123, 4, 0x10001, 0, 4, {{0x00080000, 0, 0x2100}, {0x2004001B, 15, 31}, {0x01080009, 0, 0x2100},
                                        {0x2104001B, 15, 31}, {0x02080012, 0, 0x2100}, {0x2204001B, 15, 31}}},
    {{kBc1}, 131, 1, 0x10080, 0x303, 8, {{0x003F0000, 0, kAll}}},
    {srgb(kBc1), 132, 1, 0x20180, 0x303, 8, {{0x003F0000, 0, kAll}}},
    {{kBc3}, 137, 1, 0x10082, 0x303, 16, {{0x0F3F0000, 0, kAll}, {0x003F0040, 0, kAll}}},
    {srgb(kBc3), 138, 1, 0x20182, 0x303, 16, {{0x1F3F0000, 0, kAll}, {0x003F0040, 0, kAll}}},
    {{kBc4}, 139, 1, 0x10083, 0x303, 8, {{0x003F0000, 0, kAll}}},
    {{kBc5}, 141, 1, 0x10084, 0x303, 16, {{0x003F0000, 0, kAll}, {0x013F0040, 0, kAll}}},
    {{kBc6h}, 143, 1, 0x10085, 0x303, 16, {{0x807F0000, 0, kOne}}},
    {srgb(kBc7), 146, 1, 0x20186, 0x303, 16, {{0x007F0000, 0, kAll}}},
    {{kAstc4x4}, 157, 1, 0x100A2, 0x303, 16, {{0x007F0000, 0, kAll}}},
    {srgb(kAstc12x10), 182, 1, 0x201A2, 0x90B, 16, {{0x007F0000, 0, kAll}}},
  };
  // clang-format on
  for (const DescriptorCase& c : cases) {
    const auto size = static_cast<uint32_t>(24 + 16 * c.samples.size());
    std::vector<uint32_t> expected = {size + 4, 0, size << 16 | 2, c.color_word, c.block_word, c.bytes, 0};
    for (const auto& [first, lower, upper] : c.samples)
      expected.insert(expected.end(), {first, 0, lower, upper});
    EXPECT_EQ(Descriptor(c.info), expected) << c.vk_format;
    EXPECT_THAT(WordsAt(LayOutKtx2(c.info).header, 12, 2), ElementsAre(c.vk_format, c.type_size));
  }
}

TEST(Ktx2Writer, RecordsPrimariesCurveAndPremultiplication) {
  EXPECT_EQ(Descriptor({.format = kRgb10a2, .transfer = {Curve::kPq}, .primaries = Primaries::kBt2020})[3],
            0x000A0401);
  EXPECT_EQ(Descriptor({.format = kF16, .primaries = Primaries::kP3, .alpha = AlphaMode::kPremultiplied})[3],
            0x01010A01);
  EXPECT_EQ(Descriptor({.transfer = GammaTransfer(2.2), .primaries = Primaries::kAcesCg})[3], 0x00000701);
}

TEST(Ktx2Writer, StoresTheSmallestLevelFirstWithTheLeastPadding) {
  const FileLayout gray = LayOutKtx2({.channels = 1, .shape = {5, 3}, .levels = 3});  // 15, 2 and 1 bytes.
  const uint64_t start = gray.header.size();
  EXPECT_THAT(gray.offsets, ElementsAre(ElementsAre(start + 8), ElementsAre(start + 4), ElementsAre(start)));
  EXPECT_EQ(gray.size, start + 8 + 15);
  EXPECT_THAT(WordsAt(gray.header, 80, 6), ElementsAre(start + 8, 0, 15, 0, 15, 0));
  const FileLayout blocks = LayOutKtx2({.format = kBc7, .shape = {12, 12}, .levels = 4});
  EXPECT_EQ(blocks.offsets[3][0], RoundUp<uint64_t>(blocks.header.size(), 16));
  EXPECT_EQ(blocks.size - blocks.offsets[3][0], (9 + 4 + 1 + 1) * 16);
}

TEST(Ktx2Writer, WritesCustomKeysOnlyWhereItMust) {
  const auto keys = [](const TextureInfo& info) { return std::string(AsText(LayOutKtx2(info).header)); };
  EXPECT_THAT(keys({.role = Role::kData, .alpha = AlphaMode::kChannel}), testing::Not(HasSubstr("lintexA")));
  EXPECT_THAT(keys({.alpha = AlphaMode::kChannel}), HasSubstr("lintexAlpha"));
}

TEST(Ktx2Writer, ZstdGivesTheSameBytesOnAnyThreadCount) {
  const Texture texture = PaintTexture({.shape = {128, 128}, .levels = 8}, [](int x, int y) {
    return Rgba{static_cast<float>(x) / 128, static_cast<float>(y / 8 % 2), 0, 1};
  });
  Bytes one, many;
  WithThreads(1, [&] { one = EncodeKtx2Zstd(texture); });
  WithThreads(4, [&] { many = EncodeKtx2Zstd(texture); });
  EXPECT_EQ(one, many);
  EXPECT_LT(one.size(), texture.levels[0].size() / 4);
}

TEST(Ktx2Writer, KtxParseOpensOurFiles) {
  REQUIRE_TOOL("node");
  REQUIRE_PRESENT(fs::exists(SourceDir() / "tests/node_modules/ktx-parse"),
                  "npm's ktx-parse (scripts/test.sh installs it)");
  const TempDir dir;
  const Texture color = PaintTexture({.shape = {.width = 2, .height = 2, .faces = 6, .layers = 2},
                                      .levels = 2,
                                      .transfer = kSrgb,
                                      .primaries = Primaries::kBt709,
                                      .alpha = AlphaMode::kPremultiplied},
                                     [](int, int) {
                                       return Rgba{1, 0, 0.2F, 0.4F};
                                     });
  const Texture volume =
      PaintTexture({kF16, 1, {.width = 3, .height = 2, .depth = 2, .dimensions = Dimensions::k3d}},
                   [](int, int) { return Rgba{1}; });
  const RunResult run = RunTool(
      SourceDir() / "tests/containers",
      {"node", "describe_ktx2.mjs", ToUtf8(dir.Write("a.ktx2", Ktx2File(color))),
       ToUtf8(dir.Write("b.ktx2", Ktx2File(volume))), ToUtf8(dir.Write("c.ktx2", EncodeKtx2Zstd(color)))});
  EXPECT_EQ(run.out,
            "format 43, 2x2x0, 2 layers, 6 faces, scheme 0, color 1/2/1, 4 samples, rd, -, levels 192 48, "
            "ends 33 66\n"
            "format 76, 3x2x2, 0 layers, 1 faces, scheme 0, color 0/1/0, 1 samples, rdi, rrr1, levels 24, "
            "ends 0 3c\n"
            "format 43, 2x2x0, 2 layers, 6 faces, scheme 2, color 1/2/1, 4 samples, rd, -, levels 192 48\n")
      << run.err;
}

TEST(DdsWriter, WritesTheHeaderOfACubeWithMips) {
  const FileLayout layout = LayOutDds(
      {.format = kBc7, .shape = {.width = 8, .height = 8, .faces = 6}, .levels = 2, .transfer = kSrgb});
  EXPECT_THAT(WordsAt(layout.header, 0, 8), ElementsAre(0x20534444, 124, 0xA1007, 8, 8, 64, 1, 2));
  EXPECT_THAT(WordsAt(layout.header, 76, 18),
              ElementsAre(32, 4, 0x30315844, 0, 0, 0, 0, 0, 0x401008, 0xFE00, 0, 0, 0, 99, 3, 4, 1, 0));
  EXPECT_THAT(layout.offsets[0], ElementsAre(148, 228, 308, 388, 468, 548));
  EXPECT_EQ(layout.offsets[1][0], 148 + 64);
}

TEST(DdsWriter, UsesTheLegacyHeaderWhereThereIsOne) {
  const auto code = [](const TextureInfo& info) {
    return std::string(AsText(LayOutDds(info, DdsHeader::kLegacy).header).substr(84, 4));
  };
  EXPECT_EQ(code({.format = kBc1, .transfer = kSrgb}), "DXT1");
  EXPECT_EQ(code({kBc3}), "DXT5");
  EXPECT_EQ(code({kBc4}), "ATI1");
  EXPECT_EQ(code({kBc5}), "ATI2");
  EXPECT_EQ(code({kBc7}), "DX10");
  EXPECT_EQ(code({.format = kBc1, .shape = {.layers = 2}}), "DX10");
  EXPECT_TRUE(FitsLegacyDdsHeader({kF16}));
  EXPECT_FALSE(FitsLegacyDdsHeader({kRgb10a2}));
}

TEST(Writers, RefuseWhatTheContainerCannotHold) {
  EXPECT_EQ(ErrorOf([] { LayOutKtx2({kXrBias}); }), "KTX2 cannot hold xr-bias");
  EXPECT_EQ(ErrorOf([] { LayOutDds({kAstc6x6}, DdsHeader::kLegacy); }), "DDS cannot hold astc6x6");
  EXPECT_THAT(ErrorOf([] { LayOutDds({.shape = {.depth = 2, .layers = 2, .dimensions = Dimensions::k3d}}); }),
              HasSubstr("array of volumes"));
}

std::vector<Bytes> EveryFileOf(const Texture& texture) {
  return {Ktx2File(texture), EncodeKtx2Zstd(texture), DdsFile(texture), DdsFile(texture, DdsHeader::kLegacy)};
}

TEST(RoundTrip, KeepsTexelsAndShape) {
  const Shape shapes[] = {{5, 3},
                          {.width = 4, .height = 4, .faces = 6},
                          {.width = 3, .height = 2, .layers = 3, .is_array = true},
                          {.width = 2, .height = 2, .faces = 6, .layers = 2, .is_array = true},
                          {.width = 3, .height = 2, .depth = 5, .dimensions = Dimensions::k3d},
                          {.width = 7, .layers = 2, .is_array = true, .dimensions = Dimensions::k1d}};
  for (const Shape& shape : shapes) {
    for (const Format format : {kU8, kU16, kF16, kF32}) {
      for (const int channels : {1, 4}) {
        const Texture texture = NoiseTexture({format, channels, shape, shape.FullChainLevels()});
        for (const Bytes& file : EveryFileOf(texture)) {
          const SourceImage image = DecodeImage(file, "", {});
          EXPECT_EQ(image.shape, shape);
          EXPECT_EQ(image.pixels.layout(), LevelImage(texture).layout());
          EXPECT_TRUE(image.mips.empty());
          EXPECT_TRUE(image.findings.empty());
          const std::vector<Image> levels = DecodeLevels(file);
          ASSERT_EQ(levels.size(), texture.levels.size());
          for (int i = 0; i < texture.info.levels; ++i)
            EXPECT_EQ(LargestDifference(LevelImage(texture, i), levels[i]), 0);
        }
      }
    }
  }
}

TEST(RoundTrip, KeepsWhatTheTexelsMean) {
  const TextureInfo cases[] = {
      {.primaries = Primaries::kBt709},
      {.transfer = kSrgb, .primaries = Primaries::kP3, .alpha = AlphaMode::kPremultiplied},
      {.format = kU16, .transfer = kSrgb, .primaries = Primaries::kBt709, .alpha = AlphaMode::kChannel},
      {.format = kBc3, .transfer = GammaTransfer(1 / 0.45455), .primaries = Primaries::kAcesCg},
      {.format = kRgb10a2, .transfer = {Curve::kPq}, .paper_white = 100.5, .primaries = Primaries::kBt2020}};
  for (const TextureInfo& info : cases) {
    for (const Bytes& file : EveryFileOf(NoiseTexture(info))) {
      const SourceImage image = DecodeImage(file, "", {});
      EXPECT_EQ(image.color.transfer, info.transfer);
      EXPECT_EQ(image.color.chromaticities, ChromaticitiesOf(*info.primaries));
      EXPECT_EQ(image.color.paper_white.value_or(kReferenceWhite), info.paper_white);
      EXPECT_EQ(image.alpha, info.alpha);
      EXPECT_TRUE(image.premultiplied_in_light);
    }
  }
  EXPECT_EQ(DecodeDds(DdsFile(NoiseTexture({.role = Role::kUi})), {}).color.transfer, std::nullopt);
}

}  // namespace
}  // namespace lintex::test
