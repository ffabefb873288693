// TGA, BMP, HDR, PNM and PSD files, put together byte by byte.
#include "codecs/codec_support.h"
#include "color/transfer.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Bytes Joined(std::initializer_list<Bytes> parts) {
  Bytes all;
  for (const Bytes& part : parts) Append(all, part);
  return all;
}
Bytes Text(std::string_view text) { return {text.begin(), text.end()}; }

std::vector<double> SamplesOf(ByteView file, std::string_view extension = "") {
  return Samples(Decode(file, extension).pixels);
}

// Of 2x2 texels.
Bytes TgaHeader(uint8_t type, uint8_t bits, uint8_t descriptor) {
  return {0, 0, type, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, bits, descriptor};
}

Bytes WithExtension(Bytes tga, uint16_t gamma_tenths, uint8_t alpha_type) {
  const auto offset = static_cast<uint32_t>(tga.size());
  tga.resize(offset + 495);
  StoreAs<uint16_t>(&tga[offset], 495);
  StoreAs(&tga[offset + 478], std::array<uint16_t, 2>{gamma_tenths, 10});
  tga[offset + 494] = alpha_type;
  AppendLittle<uint64_t>(tga, offset);
  return Joined({tga, Text("TRUEVISION-XFILE."), {0}});
}

TEST(Tga, EveryKindShowsTheSamePicture) {
  const Bytes a = {3, 2, 1};
  const Bytes b = {6, 5, 4};
  const Bytes c = {9, 8, 7};
  Bytes indexed = TgaHeader(1, 8, 0x20);
  indexed[0] = 2;   // An identifier of two bytes,
  indexed[1] = 1;   // then a palette
  indexed[3] = 10;  // that starts at index 10,
  indexed[5] = 3;   // with three colors
  indexed[7] = 24;  // of 24 bits.
  for (const Bytes& file :
       {Joined({TgaHeader(2, 24, 0x20), a, b, b, c}), Joined({TgaHeader(2, 24, 0), b, c, a, b}),
        Joined({TgaHeader(2, 24, 0x30), b, a, c, b}), Joined({TgaHeader(2, 24, 0x10), c, b, b, a}),
        Joined({TgaHeader(10, 24, 0x20), {0}, a, {0x81}, b, {0x80}, c}),  // A run spans rows.
        Joined({indexed, Text("id"), a, b, c, {10, 11, 11, 12}})}) {
    EXPECT_THAT(SamplesOf(file, ".tga"), ElementsAre(1, 2, 3, 4, 5, 6, 4, 5, 6, 7, 8, 9));
    ExpectTruncationsRefused(file, file.size(), ".tga");
  }
  EXPECT_THAT(DecodeError(Joined({indexed, Text("id"), a, b, c, {10, 11, 9, 12}}), ".tga"),
              HasSubstr("palette"));
}

TEST(Tga, FiveBitChannelsAreRoundedAndKeepADeclaredAlphaBit) {
  const Bytes texels = {0x03, 0x00, 0xE0, 0x83, 0x00, 0x7C, 0xFF, 0xFF};  // 3/31 is 24.7/255.
  EXPECT_THAT(SamplesOf(Joined({TgaHeader(2, 16, 0x21), texels}), ".tga"),
              ElementsAre(0, 0, 25, 0, 0, 255, 0, 255, 255, 0, 0, 0, 255, 255, 255, 255));
  EXPECT_EQ(Decode(Joined({TgaHeader(2, 16, 0x20), texels}), ".tga").pixels.layout().channels, 3);
}

TEST(Tga, AlphaThatIsZeroEverywhereIsLeftToTheCaller) {
  const Bytes file = Joined({TgaHeader(10, 32, 8), {0x83, 3, 2, 1, 0}});
  EXPECT_THAT(SamplesOf(file, ".tga"), ElementsAre(1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0));
  EXPECT_EQ(Decode(file, ".tga").alpha, std::nullopt);
}

TEST(Tga, ExtensionAreaGivesGammaAndAlphaType) {
  const auto decode = [](uint16_t gamma_tenths, uint8_t alpha_type, uint8_t alpha_bits = 8) {
    const Bytes plain = Joined({TgaHeader(10, 32, alpha_bits), {0x83, 3, 2, 1, 9}});
    return Decode(WithExtension(plain, gamma_tenths, alpha_type), ".tga");
  };
  EXPECT_EQ(decode(0, 3).color.transfer, std::nullopt);
  EXPECT_EQ(decode(10, 3).color.transfer, kLinear);
  EXPECT_EQ(decode(18, 3).color.transfer, GammaTransfer(1.8));
  EXPECT_EQ(decode(22, 3).color.transfer, kSrgb);
  EXPECT_FALSE(decode(10, 3).color.trusted);
  EXPECT_EQ(decode(0, 0, 0).alpha, AlphaMode::kNone);
  EXPECT_EQ(decode(0, 0).alpha, std::nullopt);
  EXPECT_EQ(decode(0, 1).alpha, AlphaMode::kNone);
  EXPECT_EQ(decode(0, 2).alpha, AlphaMode::kChannel);
  EXPECT_EQ(decode(0, 3).alpha, AlphaMode::kStraight);
  EXPECT_EQ(decode(0, 4).alpha, AlphaMode::kPremultiplied);
}

TEST(Tga, OtherContentIsRefused) {
  EXPECT_THAT(DecodeError(Text("This is a note, and not an image."), ".tga"), HasSubstr("not a TGA"));
}

// `after_header` is the masks or the palette, and any gap before the texels.
Bytes Bmp(int width, int height, uint16_t bits, uint32_t compression, const Bytes& after_header,
          const Bytes& body, uint32_t info_size = 40) {
  Bytes file = Joined({Text("BM"), Bytes(52)});
  StoreAs(&file[10], static_cast<uint32_t>(file.size() + after_header.size()));
  StoreAs(&file[14], info_size);
  StoreAs(&file[18], std::array{width, height, 1 + (bits << 16)});
  StoreAs(&file[30], compression);
  return Joined({file, after_header, body});
}

TEST(Bmp, RowsRunEitherWayAfterAGap) {
  const Bytes rows = {3, 2, 1, 0, 6, 5, 4};
  EXPECT_THAT(SamplesOf(Bmp(1, 2, 24, 0, {}, rows)), ElementsAre(4, 5, 6, 1, 2, 3));
  const Bytes top_down = Bmp(1, -2, 24, 0, Bytes(10), rows);
  EXPECT_THAT(SamplesOf(top_down), ElementsAre(1, 2, 3, 4, 5, 6));
  ExpectTruncationsRefused(top_down, top_down.size());
}

TEST(Bmp, OnlyDeclaredAlphaMayBeZeroEverywhere) {
  EXPECT_THAT(SamplesOf(Bmp(1, 1, 32, 0, {}, {3, 2, 1, 0})), ElementsAre(1, 2, 3, 255));
  const Bytes masks = {0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 255};
  EXPECT_THAT(SamplesOf(Bmp(1, 1, 32, 3, masks, {3, 2, 1, 0}, 56)), ElementsAre(1, 2, 3, 0));
}

TEST(Bmp, RunsLiteralsAndMoves) {
  const Bytes grays = {10, 10, 10, 0, 20, 20, 20, 0, 30, 30, 30, 0};
  const Bytes file = Bmp(4, 2, 4, 2, grays, {0, 3, 0x21, 0x20, 0, 0, 0, 2, 1, 0, 3, 0x12, 0, 1});
  EXPECT_THAT(SamplesOf(file), ElementsAre(10, 20, 30, 20, 30, 20, 30, 10));
  ExpectTruncationsRefused(file, file.size());
  EXPECT_THAT(DecodeError(Bmp(4, 1, 8, 1, grays, {9, 0, 0, 1})), HasSubstr("does not fit"));
  EXPECT_THAT(DecodeError(Bmp(4, 1, 8, 1, grays, {4, 3, 0, 1})), HasSubstr("palette"));
}

TEST(Hdr, AnyOrientationComesUpright) {
  const Bytes texels = {128, 0, 0, 129, 0, 128, 0, 130};  // Red 1, then green 2.
  const auto decode = [&](const char* size) {
    return Decode(Joined({Text("#?RGBE\r\n\r\n"), Text(size), texels}));
  };
  EXPECT_THAT(Samples(decode("-Y 2 +X 1\n").pixels), ElementsAre(1, 0, 0, 0, 2, 0));
  EXPECT_THAT(Samples(decode("+Y 2 +X 1\n").pixels), ElementsAre(0, 2, 0, 1, 0, 0));
  EXPECT_THAT(Samples(decode("-X 2 -Y 1\n").pixels), ElementsAre(0, 2, 0, 1, 0, 0));
  EXPECT_THAT(Samples(decode("+X 1 +Y 2\n").pixels), ElementsAre(0, 2, 0, 1, 0, 0));
  EXPECT_EQ(decode("-X 2 -Y 1\n").shape.width, 2);
}

TEST(Hdr, FlatAndCodedLinesMix) {
  const Bytes coded = {2, 2, 0, 8, 136, 128, 136, 128, 136, 128, 136, 129};
  const Bytes file = Joined({Text("#?RADIANCE\nEXPOSURE=2\n\n-Y 2 +X 8\n"), coded, Bytes(32, 128)});
  const SourceImage source = Decode(file);
  EXPECT_EQ(source.pixels.At(7, 0)[0], 1);
  EXPECT_EQ(source.pixels.At(7, 1)[0], 0.5);
  EXPECT_THAT(FindingCodes(source), ElementsAre("hdr-exposure"));
  ExpectTruncationsRefused(file, file.size());
}

TEST(Pnm, EveryKind) {
  EXPECT_THAT(SamplesOf(Text("P1 3 1 101")), ElementsAre(0, 255, 0));
  EXPECT_THAT(SamplesOf(Text("P2\r\n# note\r\n3 1\r\n15\r\n0 5 15\r\n")), ElementsAre(0, 85, 255));
  EXPECT_THAT(SamplesOf(Text("P3 1 1 255 1 2 3")), ElementsAre(1, 2, 3));
  EXPECT_THAT(SamplesOf(Text("P4 2 2\n\x80\x40")), ElementsAre(0, 255, 255, 0));
  EXPECT_THAT(SamplesOf(Text("P5 1 1 65535\n\x01\x02")), ElementsAre(258));
  EXPECT_THAT(SamplesOf(Text("P5 1 1 1023\n\x03\xFF")), ElementsAre(65535));
  const Bytes binary = Text("P6 1 1 255\n\n #");
  EXPECT_THAT(SamplesOf(binary), ElementsAre('\n', ' ', '#'));
  ExpectTruncationsRefused(binary, binary.size());
  EXPECT_THAT(SamplesOf(Joined({Text("Pf 1 2 1.0\n"), {0x3F, 0x80, 0, 0, 0x40, 0, 0, 0}})),
              ElementsAre(2, 1));
  EXPECT_THAT(SamplesOf(Joined({Text("PF 1 1 -1\n"), Bytes(11), {0x40}})), ElementsAre(0, 0, 2));
  EXPECT_THAT(DecodeError(Text("P2 1 1 15 16")), HasSubstr("largest"));
}

struct Psd {
  uint16_t mode = 3;
  uint16_t channels = 3;
  uint16_t bits = 8;
  Bytes mode_data;
  Bytes resources;
  Bytes layers;
  Bytes composite;  // With the two bytes of its compression.

  // Of one texel.
  Bytes File() const {
    Bytes file = Joined({Text("8BPS"), {0, 1}, Bytes(6)});
    for (const uint16_t field : std::array<uint16_t, 7>{channels, 0, 1, 0, 1, bits, mode})
      AppendBig(file, field);
    for (const Bytes& section : {mode_data, resources, layers}) {
      AppendBig(file, static_cast<uint32_t>(section.size()));
      Append(file, section);
    }
    return Joined({file, composite});
  }
};

TEST(Psd, TransparencyLosesItsWhiteMatteAndAnAlphaChannelChangesNothing) {
  Psd psd{.channels = 4, .composite = {0, 0, 204, 224, 255, 51}};
  EXPECT_THAT(SamplesOf(psd.File()), ElementsAre(204, 224, 255, 51));
  psd.layers = {0, 0, 0, 2, 0xFF, 0xFF};
  EXPECT_THAT(SamplesOf(psd.File()), ElementsAre(0, 100, 255, 51));
  psd.layers = Joined({Bytes(8), Text("8BIMMt16"), Bytes(4)});
  EXPECT_THAT(SamplesOf(psd.File()), ElementsAre(0, 100, 255, 51));
}

TEST(Psd, ASpotInkIsNoAlpha) {
  const auto display_info = [](const Bytes& kinds) {
    Bytes block = Joined(
        {Text("8BIM"), {4, 0x35, 0, 0, 0, 0, 0, static_cast<uint8_t>(4 + 13 * kinds.size()), 0, 0, 0, 1}});
    for (const uint8_t kind : kinds) block = Joined({block, Bytes(12), {kind}});
    return block;
  };
  const SourceImage ink =
      Decode(Psd{.channels = 4, .resources = display_info({2}), .composite = {0, 0, 1, 2, 3, 30}}.File());
  EXPECT_THAT(Samples(ink.pixels), ElementsAre(1, 2, 3));
  EXPECT_THAT(FindingCodes(ink), ElementsAre("channels-dropped"));
  EXPECT_THAT(
      SamplesOf(
          Psd{.channels = 5, .resources = display_info({2, 1}), .composite = {0, 0, 1, 2, 3, 30, 99}}.File()),
      ElementsAre(1, 2, 3, 99));
}

TEST(SmallFiles, WhatIsNotReadIsAWarning) {
  const auto codes = [](const Bytes& file) { return FindingCodes(Decode(file, ".tga")); };
  EXPECT_THAT(codes(Text("P5 1 1 255\naP5 1 1 255\nb")), ElementsAre("first-picture-only"));
  EXPECT_THAT(codes(Psd{.mode = 8, .channels = 1, .composite = {0, 0, 9}}.File()),
              ElementsAre("unknown-color-space"));
  EXPECT_THAT(codes(Bmp(1, 1, 24, 0, Joined({Bytes(16), Text("KNIL"), Bytes(64)}), {1, 2, 3}, 124)),
              ElementsAre("unknown-color-space"));
  Bytes tga = WithExtension(Joined({TgaHeader(11, 8, 0), {0x83, 9}}), 22, 0);
  tga[20 + 482] = 1;  // The offset of a color correction table.
  EXPECT_THAT(codes(tga), ElementsAre("unknown-color-space"));
}

TEST(SmallFiles, AHugeFileIsJudgedByItsStart) {
  const auto refusal = [](const Bytes& start, uint64_t size, std::string_view extension,
                          const Limits& limits = {}) {
    return ErrorOf([&] { CheckImageStart(start, size, extension, limits); });
  };
  constexpr uint64_t kGiB = 1 << 30;
  for (const char* extension : {".png", ".tga", ".exr", ".zfile", ".gif"})
    EXPECT_NE(refusal(Bytes(kImageStartBytes), 2 * kGiB, extension), "") << extension;
  EXPECT_EQ(refusal(Text("8BPS"), 16 * kGiB, ".psd"), "");
  EXPECT_THAT(refusal(Text("8BPS"), 17 * kGiB, ".psd"),
              HasSubstr("16 GiB for an image file; --limit-texels"));
  EXPECT_EQ(refusal(Text("8BPS"), 17 * kGiB, ".psd", {.texels = kGiB}), "");
}

TEST(Psd, EveryMode) {
  EXPECT_THAT(SamplesOf(Psd{0, 1, 1, {}, {}, {}, {0, 0, 0x80}}.File()), ElementsAre(0));
  const Bytes gray = Psd{1, 1, 16, {}, {}, {}, {0, 1, 0, 3, 1, 1, 2}}.File();
  EXPECT_THAT(SamplesOf(gray), ElementsAre(258));
  ExpectTruncationsRefused(gray, gray.size());
  const Bytes planes = Joined({Bytes(256, 1), Bytes(256, 2), Bytes(256, 3)});
  EXPECT_THAT(SamplesOf(Psd{2, 1, 8, planes, {}, {}, {0, 0, 7}}.File()), ElementsAre(1, 2, 3));
  // No cyan, full magenta, half yellow, a fifth black.
  EXPECT_THAT(SamplesOf(Psd{.mode = 4, .channels = 5, .composite = {0, 0, 255, 0, 125, 204, 9}}.File()),
              ElementsAre(204, 0, 100, 9));
  // L* 50.2 is 18.6% of white.
  EXPECT_THAT(SamplesOf(Psd{.mode = 9, .composite = {0, 0, 128, 128, 128}}.File()),
              ElementsAre(119, 119, 119));
}

TEST(Psd, WithoutACompositeIsRefused) {
  Psd psd{.resources = Joined({Text("8BIM"), {4, 0x21, 0, 0, 0, 0, 0, 5, 0, 0, 0, 1, 0, 0}}),
          .composite = {0, 0, 255, 255, 255}};
  EXPECT_THAT(DecodeError(psd.File()), HasSubstr("Maximize Compatibility"));
  // What has a hue is no placeholder, whatever the file claims.
  psd.composite = {0, 0, 200, 20, 2};
  EXPECT_THAT(SamplesOf(psd.File()), ElementsAre(200, 20, 2));
}

}  // namespace
}  // namespace lintex::test
