// KTX 1 and .astc files. ktx_peers_test.cc compares both with other programs.
#include <gmock/gmock.h>

#include "codecs/astc_file.h"
#include "containers/ktx_support.h"
#include "support/images.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

SourceImage ReadKtx(const Bytes& file) { return DecodeImage(file, "", {.stored_mips = true}); }
std::string RefusalOfKtx(const Bytes& file) {
  return ErrorOf([&] { ReadKtx(file); });
}

TEST(KtxWriter, PadsRowsAndCountsOneFaceOfACube) {
  const Texture cube =
      PaintTexture({.channels = 1, .shape = {.width = 2, .height = 2, .faces = 6}, .levels = 2},
                   [](int x, int y) { return Rgba{static_cast<float>(2 * y + x) / 255}; });
  const Bytes file = EncodeKtx(cube);
  EXPECT_THAT((ReadLittle<std::array<uint32_t, 12>>(file, 12)),
              ElementsAre(0x04030201, 0x1401, 1, 0x1903, 0x8229, 0x1903, 2, 2, 0, 0, 6, 2));
  const size_t levels = 64 + ReadLittle<uint32_t>(file, 60);
  EXPECT_THAT(Slice(file, levels, 16), ElementsAre(8, 0, 0, 0, 0, 1, 0, 0, 2, 3, 0, 0, 4, 5, 0, 0));
  EXPECT_EQ(ReadLittle<uint32_t>(file, levels + 4 + 6 * 8), 4);
  EXPECT_EQ(file.size(), levels + 4 + 6 * 8 + 4 + 6 * 4);
}

TEST(KtxWriter, KeepsWhatTheFormatCannotSayInItsLabel) {
  const SourceImage pq = ReadKtx(EncodeKtx(NoiseTexture({.format = Format::kU16,
                                                         .transfer = {Curve::kPq},
                                                         .paper_white = 100,
                                                         .primaries = Primaries::kBt2020,
                                                         .alpha = AlphaMode::kPremultiplied})));
  EXPECT_EQ(pq.color.transfer, Transfer{Curve::kPq});
  EXPECT_EQ(pq.color.paper_white, 100);
  EXPECT_EQ(pq.color.chromaticities, ChromaticitiesOf(Primaries::kBt2020));
  EXPECT_EQ(pq.alpha, AlphaMode::kPremultiplied);
  for (const Role role : {Role::kData, Role::kUi})
    EXPECT_EQ(ReadKtx(EncodeKtx(NoiseTexture({.role = role}))).cooked_role, role);

  const SourceImage untagged = ReadKtx(
      EncodeKtx(NoiseTexture({.transfer = kSrgb, .primaries = Primaries::kBt709}), KtxCurve::kOnlyInLabel));
  EXPECT_EQ(untagged.stored_format->Name(), "R8G8B8A8_UNORM");
  EXPECT_EQ(untagged.color.transfer, kSrgb);
}

TEST(KtxReader, ReadsLuminanceAsGrayAndUnsizedSrgbAsSrgb) {
  const SourceImage gray =
      ReadKtx(KtxFields{.format = 0x190A, .internal_format = 0x190A, .width = 2}.With({10, 20, 30, 40}));
  EXPECT_THAT(Codes8(gray.pixels, 1), ElementsAre(30, 30, 30, 40));
  EXPECT_EQ(gray.color.transfer, std::nullopt);
  EXPECT_EQ(ReadKtx(KtxFields{.format = 0x8C42, .internal_format = 0x8C42}.With({1, 2, 3, 4})).color.transfer,
            kSrgb);
  // Some writers name only the internal format.
  EXPECT_THAT(Codes8(ReadKtx(KtxFields{.type = 0, .format = 0}.With({1, 2, 3, 4})).pixels),
              ElementsAre(1, 2, 3, 4));
  EXPECT_TRUE(
      ReadKtx(KtxFields{.format = 0x8D99, .internal_format = 0x8D7C}.With({1, 2, 3, 4})).color.not_color);
}

TEST(KtxReader, SwapsTheWordsOfABigEndianFile) {
  const KtxFields shorts = {.type = 0x1403,
                            .format = 0x8227,
                            .internal_format = 0x822C,
                            .height = 2,
                            .key = "KTXorientation",
                            .value = "S=r,T=u",
                            .is_big_endian = true};
  const SourceImage image = ReadKtx(shorts.With({0, 0, 0, 0, 0xFF, 0, 0, 0xFF}));
  EXPECT_THAT(image.pixels.At(0, 0), ElementsAre(0xFF00 / 65535.0F, 0xFF / 65535.0F, 0, 1));
  const KtxFields packed = {
      .type = 0x8363, .format = kGlRgbList, .internal_format = 0x8D62, .width = 2, .is_big_endian = true};
  EXPECT_THAT(Codes8(ReadKtx(packed.With({0xF8, 0, 0, 0})).pixels), ElementsAre(255, 0, 0, 255));
  // Blocks are bytes.
  const KtxFields bc1 = {.type = 0, .format = 0, .internal_format = 0x83F0, .is_big_endian = true};
  EXPECT_THAT(Codes8(ReadKtx(bc1.With({0, 0xF8, 0, 0, 0, 0, 0, 0})).pixels), ElementsAre(255, 0, 0, 255));
}

TEST(KtxReader, TurnsThePictureUpright) {
  const auto first_texel = [](std::string_view key, std::string_view value) {
    const KtxFields fields = {
        .format = 0x1903, .internal_format = 0x8229, .width = 2, .height = 2, .key = key, .value = value};
    return Codes8(ReadKtx(fields.With({1, 2, 0, 0, 3, 4, 0, 0})).pixels)[0];
  };
  EXPECT_EQ(first_texel("", ""), 1);
  EXPECT_EQ(first_texel("KTXorientation", "S=r,T=d"), 1);
  EXPECT_EQ(first_texel("KTXorientation", "S=l,T=d"), 2);
  EXPECT_EQ(first_texel("KTXOrientation", "S=r,T=u,R=o"), 3);
}

TEST(KtxReader, TellsHowRowsArePaddedByTheSizesOfItsLevels) {
  const KtxFields rgb = {.format = kGlRgbList, .internal_format = 0x8051, .height = 2, .levels = 2};
  const Bytes padded = {1, 2, 3, 0, 4, 5, 6, 0}, tight = {1, 2, 3, 4, 5, 6};
  const Bytes files[] = {rgb.With({{8, padded}, {4, {7, 8, 9, 0}}}), rgb.With({{6, tight}, {3, {7, 8, 9}}}),
                         rgb.With({{6, {1, 2, 3, 4, 5, 6, 0, 0}}, {3, {7, 8, 9, 0}}}),
                         rgb.With({{6, {1, 2, 3, 0, 4, 5, 6, 0, 0, 0}}, {3, {7, 8, 9, 0, 0}}})};
  for (const Bytes& file : files) {
    const SourceImage image = ReadKtx(file);
    EXPECT_THAT(Codes8(image.pixels, 0, 1), ElementsAre(4, 5, 6, 255));
    EXPECT_THAT(Codes8(image.mips.at(0)), ElementsAre(7, 8, 9, 255));
    EXPECT_EQ(image.findings.size(), &file == files ? 0 : 1);
  }
}

TEST(KtxReader, ReadsTheCubesOfFilamentAndThoseThatCountAllFaces) {
  Bytes faces;
  for (uint32_t face = 0; face < 6; ++face)
    AppendLittle(faces, (15 + face) << 6);  // Red is 2 to the power of `face`.
  const KtxFields cube = {.type = 0x8C3A,
                          .format = kGlRgbList,
                          .internal_format = 0x8C3A,
                          .faces = 6,
                          .key = "sh",
                          .value = "1 2 3"};
  for (const uint32_t size : {4U, 24U}) {
    const SourceImage image = ReadKtx(cube.With({{size, faces}}));
    EXPECT_EQ(image.shape.faces, 6);
    EXPECT_THAT(image.pixels.At(0, 5), ElementsAre(32, 0, 0, 1));
  }
}

TEST(KtxReader, ReadsEtc1AndDoesNotPassItOffAsEtc2) {
  // Two base colors of 4 bits, the first table, and +2 for every texel.
  const SourceImage image = ReadKtx(
      KtxFields{.type = 0, .format = 0, .internal_format = 0x8D64}.With({0x88, 0x44, 0x22, 0, 0, 0, 0, 0}));
  EXPECT_THAT(Codes8(image.pixels), ElementsAre(0x88 + 2, 0x44 + 2, 0x22 + 2, 255));
  EXPECT_EQ(image.stored_format->Name(), "ETC1_UNORM");
  EXPECT_EQ(image.stored_format->written_by, std::nullopt);
}

TEST(KtxReader, RefusesWhatIsDamagedOrUnknownInWords) {
  const Bytes whole = KtxFields{.width = 2, .levels = 2}.With({{8, Bytes(8)}, {4, Bytes(4)}});
  for (size_t size = 1; size < whole.size(); ++size)
    EXPECT_NE(RefusalOfKtx({whole.begin(), whole.begin() + static_cast<ptrdiff_t>(size)}), "") << size;
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 12, 7)), HasSubstr("endianness"));
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 16, 0x8363)), HasSubstr("format 0x1908 and type 0x8363"));
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 28, 0x8C00)), HasSubstr("PVRTC (OpenGL format 0x8c00)"));
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 36, 1 << 20)), HasSubstr("--limit-side"));
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 52, 5)), HasSubstr("the face count is 5"));
  EXPECT_THAT(RefusalOfKtx(Patched(whole, 64, 9)),
              HasSubstr("level 0 declares 9 bytes, but its size and format need 8"));
  EXPECT_EQ(ReadKtx(Patched(whole, 56, 0)).stored_levels, 1);
  EXPECT_EQ(ReadKtx(Patched(whole, 56, 9)).stored_levels, 2);
}

// One void-extent block for each of `depth` slices.
Bytes FlatAstcFile(bool is_hdr, std::array<uint16_t, 4> rgba, uint8_t block_depth = 1, uint8_t depth = 1) {
  Bytes file = {0x13, 0xAB, 0xA1, 0x5C, 6, 5, block_depth, 3, 0, 0, 2, 0, 0, depth, 0, 0};
  for (int slice = 0; slice < depth; ++slice) {
    AppendLittle(file, ~uint64_t{is_hdr ? 0x003U : 0x203U});
    AppendLittle(file, rgba);
  }
  return file;
}

TEST(AstcFile, IsHdrOnlyIfItsBlocksAre) {
  const SourceImage ldr = ReadKtx(FlatAstcFile(false, {0xFFFF, 0x3333, 0, 0xFFFF}, 1, 2));
  EXPECT_EQ(ldr.stored_format->Name(), "ASTC_6x5_UNORM");
  EXPECT_EQ(ldr.shape, (Shape{.width = 3, .height = 2, .depth = 2, .dimensions = Dimensions::k3d}));
  EXPECT_THAT(Codes8(ldr.pixels, 2, 3), ElementsAre(255, 0x33, 0, 255));
  const Bytes bright = FlatAstcFile(true, {0x4400, 0x3800, 0, 0x3C00});
  EXPECT_THAT(ReadKtx(bright).pixels.At(2, 1), ElementsAre(4, 0.5, 0, 1));
  const KtxFields in_ktx = {.type = 0, .format = 0, .internal_format = 0x93B3};
  EXPECT_THAT(ReadKtx(in_ktx.With(Bytes(bright.begin() + 16, bright.end()))).pixels.At(0, 0),
              ElementsAre(4, 0.5, 0, 1));
}

TEST(AstcFile, IsRefusedIfDamagedOrOf3dBlocks) {
  Bytes file = FlatAstcFile(false, {});
  EXPECT_THAT(RefusalOfKtx(FlatAstcFile(false, {}, 5)), HasSubstr("3D blocks (6x5x5)"));
  EXPECT_THAT(RefusalOfKtx({file.begin(), file.end() - 1}), HasSubstr("truncated"));
  file[4] = 7;
  EXPECT_THAT(RefusalOfKtx(file), HasSubstr("no blocks of 7x5"));
}

}  // namespace
}  // namespace lintex::test
