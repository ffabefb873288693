// The driver reads our files, and other people's, as lintex does.
#include "blocks/compress.h"
#include "gpu/agreement.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

TEST(Driver, DecodesRandomBlocksAsWeDo) {
  REQUIRE_DRIVER();
  // Enough blocks to meet every partition of every mode.
  for (uint32_t vk_format = 131; vk_format <= 146; ++vk_format) {
    const bool is_small = vk_format <= 134 || vk_format == 139 || vk_format == 140;
    const int side = vk_format >= 143 ? 384 : 64;
    Texture noise = NoiseTexture({.format = is_small ? Format::kBc1 : Format::kBc7, .shape = {side, side}});
    for (size_t at = 0; vk_format >= 145 && at < noise.levels[0].size(); at += 16) {
      uint8_t& first = noise.levels[0].data()[at];  // Gives the eight modes of BC7 equal shares.
      first = static_cast<uint8_t>((first | 1) << at / 16 % 8);
    }
    EXPECT_TRUE(ExpectSameAsDriver(Patched(Ktx2File(noise), 12, vk_format))) << vk_format;
  }
}

TEST(Driver, LoadsEveryLevelOfEveryFormatAndShape) {
  REQUIRE_DRIVER();
  const Shape shapes[] = {{13, 6},
                          {.width = 6, .height = 6, .faces = 6, .layers = 2, .is_array = true},
                          {.width = 5, .height = 7, .depth = 4, .dimensions = Dimensions::k3d}};
  for (const FormatInfo& format : AllFormats()) {
    // Only its OpenGL driver has the formats for phones.
    if (format.is_astc() || format.texel.is_etc() || format.is_basis() || format.format == Format::kXrBias)
      continue;
    for (const Shape& shape : shapes) {
      SCOPED_TRACE(fmt::format("{}, {} pictures", format.name, shape.pictures()));
      TextureInfo info{.format = format.is_block() ? PlainFormatFor(format.format) : format.format,
                       .shape = shape,
                       .levels = shape.FullChainLevels(),
                       .transfer = shape.faces == 6 ? kSrgb : kLinear};
      if (format.sample && shape.depth > 1) info.channels = 1;
      if (format.sample && shape.pictures() == 1) info.channels = 2;
      Texture texture = NoiseTexture(info);
      if (format.is_block()) texture = Compress(texture, {.format = format.format}).texture;
      EXPECT_TRUE(ExpectSameAsDriver(Ktx2File(texture)));
      EXPECT_TRUE(ExpectSameAsDriver(EncodeKtx2Zstd(texture)));
      EXPECT_TRUE(ExpectSameAsDriver(DdsFile(texture)));
    }
  }
}

TEST(Driver, ReadsPublicFilesAsWeDo) {
  REQUIRE_DRIVER();
  REQUIRE_SHARED_DATA();
  int compared = 0;
  for (const char* folder : {"formats/dds", "formats/ktx2"}) {
    for (const std::string& name : FilesBelow(SharedData(folder))) {
      SCOPED_TRACE(name);
      const Bytes file = ReadBytes(SharedData(folder) / name);
      // A shader would have to undo these; the containers' tests compare them with FFmpeg.
      if (IsDds(file) && (HasText(file, 44, "YCG") || file[83] == 0x80)) continue;
      if (name == "cube_rgba8_unorm.dds") continue;  // Only its legacy fields say that it holds cubes.
      compared += ExpectSameAsDriver(file) ? 1 : 0;
    }
  }
  EXPECT_GE(compared, 80);
}

}  // namespace
}  // namespace lintex::test
