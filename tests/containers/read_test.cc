// Files made here, field by field, as other programs write them.
#include <gmock/gmock.h>

#include "support/paths.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;

constexpr uint32_t kAlpha = 1, kFourCc = 4, kRgb = 0x40, kLuminance = 0x20000;
// Offsets in a DDS file.
constexpr size_t kHeight = 12, kWidth = 16, kPitch = 20, kLevels = 28, kCaps2 = 112, kDxgi = 128,
                 kDimension = 132, kLayers = 140;

struct Dds {
  uint32_t flags = kFourCc;
  std::string_view four_cc;
  uint32_t bits = 0;
  std::array<uint32_t, 4> masks{};
  uint32_t width = 1;
  uint32_t height = 1;

  Bytes With(const Bytes& texels) const {
    Bytes file(128);
    std::copy_n("DDS ", 4, file.begin());
    StoreAs(&file[4], std::array<uint32_t, 4>{124, 0x1007, height, width});
    StoreAs(&file[76], std::array<uint32_t, 4>{32, flags, 0, bits});
    std::copy(four_cc.begin(), four_cc.end(), &file[84]);
    StoreAs(&file[92], masks);
    Append(file, texels);
    return file;
  }
};

Bytes Dx10(uint32_t dxgi, const Bytes& texels) {
  Bytes rest;
  AppendLittle(rest, std::array<uint32_t, 5>{dxgi, 3, 0, 1, 0});
  Append(rest, texels);
  return Dds{.four_cc = "DX10"}.With(rest);
}

Bytes Word(uint32_t word) { return Patched(Bytes(4), 0, word); }

// Our KTX2 file, with its keys replaced by one.
Bytes Ktx2WithKey(const Texture& texture, std::string_view key, std::string_view value) {
  Bytes file = Ktx2File(texture);
  const auto start = static_cast<uint32_t>(file.size());
  AppendLittle(file, static_cast<uint32_t>(key.size() + 1 + value.size()));
  Append(file, fmt::format("{}{}{}", key, '\0', value));
  return Patched(Patched(file, 56, start), 60, static_cast<uint32_t>(file.size()) - start);
}

SourceImage Read(const Bytes& file) { return DecodeImage(file, "", {.stored_mips = true}); }
Rgba FirstTexel(const Bytes& file) { return Read(file).pixels.At(0, 0); }
std::string Refusal(const Bytes& file) {
  return ErrorOf([&] { Read(file); });
}

auto IsCodes(float r, float g, float b, float a) {
  return Pointwise(FloatNear(1e-6F), Rgba{r / 255, g / 255, b / 255, a / 255});
}

TEST(TexelFormats, DecodeToTheNarrowestTypeThatLosesNothing) {
  struct Case {
    uint32_t dxgi;
    Bytes texel;
    PixelLayout layout;
    Rgba value;
  };
  using enum SampleType;
  const Case cases[] = {
      {87, {0, 51, 255, 102}, {kU8, 4}, {1, 0.2F, 0, 0.4F}},
      {88, {0, 51, 255, 0}, {kU8, 3}, {1, 0.2F, 0, 1}},
      {49, {51, 255}, {kU8, 3}, {0.2F, 1, 0, 1}},
      {65, {51}, {kU8, 2}, {0, 0, 0, 0.2F}},
      {85, {0x1F, 0x80}, {kU8, 3}, {132 / 255.0F, 0, 1, 1}},
      {115, {0x3F, 0x60}, {kU8, 4}, {0, 0.2F, 1, 0.4F}},
      {24, Word(1023 | 341 << 10 | 2U << 30), {kU16, 4}, {1, 1 / 3.0F, 0, 2 / 3.0F}},
      {89, Word(894 | 384 << 10 | 3U << 30), {kF32, 4}, {1, 0, -384 / 510.0F, 1}},
      {26, Word(0x3C0 | 0x7BF << 11 | 1 << 22), {kF16, 3}, {1, 65024, 0x1p-19F, 1}},
      {67, Word(511 | 1 << 9 | 31U << 27), {kF16, 3}, {65408, 128, 0, 1}},
      {67, Word(1 | 511 << 18), {kF16, 3}, {0x1p-24F, 0, 511 * 0x1p-24F, 1}},
      {31, {0x7F, 0x81, 0x80, 0}, {kF32, 4}, {1, -1, -1, 0}},
      {58, {0x01, 0x80}, {kF32, 1}, {-1, -1, -1, 1}},
      {34, {0, 0x3C, 0, 0xC0}, {kF16, 3}, {1, -2, 0, 1}},
      // Integers: 8 and 16 unsigned bits keep their codes, and the others become floats.
      {62, {51}, {kU8, 1}, {0.2F, 0.2F, 0.2F, 1}},
      {36, {0xFF, 0xFF, 0x33, 0x33}, {kU16, 3}, {1, 0.2F, 0, 1}},
      {42, Word(70000), {kF32, 1}, {70000, 70000, 70000, 1}},
      {32, {0x7F, 0x80, 0xFF, 2}, {kF32, 4}, {127, -128, -1, 2}},
      {43, Word(0xFFFFFFFE), {kF32, 1}, {-2, -2, -2, 1}},
      {25, Word(1000 | 2 << 10 | 3U << 30), {kF32, 4}, {1000, 2, 0, 3}},
      {27, {255, 0, 0, 255}, {kU8, 4}, {1, 0, 0, 1}},
  };
  for (const Case& c : cases) {
    const SourceImage image = Read(Dx10(c.dxgi, c.texel));
    EXPECT_EQ(image.pixels.layout(), c.layout) << image.stored_format->Name();
    EXPECT_THAT(image.pixels.At(0, 0), Pointwise(testing::FloatEq(), c.value)) << image.stored_format->Name();
    EXPECT_EQ(image.is_signed, c.dxgi == 31 || c.dxgi == 58);
  }
}

TEST(TexelFormats, AreDescribedForChecks) {
  const SourceImage srgb = Read(Dx10(99, Bytes(16, 64)));
  EXPECT_EQ(srgb.stored_format->Name(), "BC7_SRGB");
  EXPECT_EQ(srgb.color.transfer, kSrgb);
  EXPECT_TRUE(srgb.is_lossy && srgb.stored_format->bits() == 8);
  EXPECT_EQ(srgb.stored_format->numeric, Numeric::kSrgbUnorm);
  EXPECT_EQ(srgb.stored_format->block_width, 4);

  const SourceImage unorm = Read(Dx10(11, Bytes(8)));
  EXPECT_EQ(unorm.color.transfer, std::nullopt);
  EXPECT_EQ(unorm.stored_format->numeric, Numeric::kUnorm);
  EXPECT_FALSE(unorm.is_lossy || unorm.stored_format->bits() == 8);
}

TEST(TexelFormats, AreRefusedByName) {
  const Bytes ktx2 = Ktx2File(NoiseTexture({}));
  EXPECT_THAT(Refusal(Dx10(103, Bytes(8))), HasSubstr("a YUV video format (DXGI format 103)"));
  EXPECT_THAT(Refusal(Patched(ktx2, 12, 110)), HasSubstr("64 bits"));
  // Every number of core Vulkan and of DXGI is read, or refused in words.
  for (uint32_t number = 0; number <= 184; ++number)
    EXPECT_THAT(Refusal(Patched(ktx2, 12, number)), testing::Not(HasSubstr("no such format"))) << number;
  for (uint32_t number = 0; number <= 115; ++number)
    EXPECT_THAT(Refusal(Dx10(number, Bytes(16))), testing::Not(HasSubstr("no such format"))) << number;
  EXPECT_THAT(Refusal(Patched(ktx2, 44, 1)), HasSubstr("ETC1S and BasisLZ only go together"));
  EXPECT_THAT(Refusal(Patched(Patched(ktx2, 12, 0), 104 + 12, 167)), HasSubstr("the HDR forms of UASTC"));
  EXPECT_THAT(Refusal(Dds{.four_cc = "UYVY"}.With(Bytes(4))), HasSubstr("'UYVY'"));
}

std::vector<std::string> CodesOf(const Bytes& file) {
  std::vector<std::string> codes;
  for (const Finding& finding : Read(file).findings) codes.push_back(finding.code);
  return codes;
}

TEST(TexelFormats, IntegersAreDataAndSayWhenFloatsRoundThem) {
  EXPECT_TRUE(Read(Dx10(62, {0})).color.not_color);
  EXPECT_THAT(CodesOf(Dx10(42, Word(0xFFFFFF))), ElementsAre("integer-format"));
  EXPECT_THAT(CodesOf(Dx10(42, Word(0x1000001))), ElementsAre("integer-format", "depth-narrowed"));
}

TEST(TexelFormats, IllegalBlocksAreAWarning) {
  EXPECT_THAT(CodesOf(Dx10(98, Bytes(16))), ElementsAre("illegal-blocks"));
  EXPECT_THAT(CodesOf(Dx10(95, Bytes(16, 0x13))), ElementsAre("illegal-blocks"));
  EXPECT_THAT(CodesOf(Dx10(95, Bytes(16, 0x03))), ElementsAre());

  const auto astc = [](uint16_t start) {
    // The void-extent block of the ASTC specification, in magenta, if `start` is 0xFDFC.
    Texture texture({.format = Format::kAstc4x4, .shape = {4, 4}});
    StoreAs(texture.levels[0].data(),
            std::array<uint16_t, 8>{start, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0, 0xFFFF, 0xFFFF});
    return Ktx2File(texture);
  };
  EXPECT_THAT(FirstTexel(astc(0xFDFC)), IsCodes(255, 0, 255, 255));
  EXPECT_THAT(CodesOf(astc(0xFDFC)), ElementsAre());
  EXPECT_THAT(CodesOf(astc(0)), ElementsAre("illegal-blocks"));       // A reserved block mode.
  EXPECT_THAT(CodesOf(astc(0xFFFC)), ElementsAre("illegal-blocks"));  // HDR in an LDR format.
}

TEST(Ktx2Descriptor, EverySetOfPrimariesIsReadOrAWarning) {
  constexpr size_t kPrimaries = 104 + 13;
  Bytes file = Ktx2File(NoiseTexture({}));
  for (uint8_t code = 1; code <= 11; ++code) {
    file[kPrimaries] = code;
    EXPECT_TRUE(Read(file).color.chromaticities) << int{code};
    EXPECT_FALSE(Read(file).cooked_role) << "tagged anew as color";
  }
  file[kPrimaries] = 8;
  EXPECT_EQ(Read(file).color.chromaticities.value().red, (Xy{0.67, 0.33}));
  file[kPrimaries] = 9;
  EXPECT_EQ(Read(file).color.chromaticities.value().white, (Xy{0.3101, 0.3162}));
  file[kPrimaries] = 12;
  EXPECT_THAT(CodesOf(file), ElementsAre("unknown-color-space"));
  file[kPrimaries + 1] = 17;
  EXPECT_THAT(Read(file).findings.at(0).message, HasSubstr("ACEScct"));
}

TEST(Ktx2Descriptor, AlphaIsLinearUnderEveryNamedCurve) {
  const auto alpha_channel = [](Format format, Transfer transfer) {
    return Ktx2File(NoiseTexture({.format = format, .transfer = transfer}))[104 + 28 + 3 * 16 + 3];
  };
  EXPECT_EQ(alpha_channel(Format::kU16, kSrgb), 0x1F);
  EXPECT_EQ(alpha_channel(Format::kRgb10a2, {Curve::kPq}), 0x1F);
  EXPECT_EQ(alpha_channel(Format::kF16, {Curve::kPq}), 0xDF);
  EXPECT_EQ(alpha_channel(Format::kU16, kLinear), 0x0F);
  EXPECT_EQ(alpha_channel(Format::kU16, GammaTransfer(2.2)), 0x0F);  // Its descriptor names no curve.
}

TEST(LegacyDds, PremultipliedBlocksHaveTheirOwnFourCc) {
  const auto four_cc = [](Format format, AlphaMode alpha) {
    const Bytes file = DdsFile(NoiseTexture({.format = format, .alpha = alpha}), DdsHeader::kLegacy);
    return std::string(AsText(file).substr(84, 4));
  };
  EXPECT_EQ(four_cc(Format::kBc2, AlphaMode::kPremultiplied), "DXT2");
  EXPECT_EQ(four_cc(Format::kBc2, AlphaMode::kStraight), "DXT3");
  EXPECT_EQ(four_cc(Format::kBc3, AlphaMode::kPremultiplied), "DXT4");
  EXPECT_EQ(four_cc(Format::kBc3, AlphaMode::kStraight), "DXT5");
}

TEST(TexelFormats, ThoseWrittenHaveTheRangesOfTheirSpecifications) {
  EXPECT_EQ(InfoOf(Format::kF16).low, -65504);
  EXPECT_EQ(InfoOf(Format::kBc6h).high, 65504);
  EXPECT_EQ(InfoOf(Format::kR11g11b10).high, 65024);
  EXPECT_EQ(InfoOf(Format::kRgb9e5).high, 65408);
  for (const FormatInfo& format : AllFormats()) EXPECT_GT(format.channels, 0) << format.name << " has no row";
  for (const auto& [format, vulkan, dxgi] : {std::tuple(Format::kU8, 16U, 49U),
                                             {Format::kU16, 77, 35},
                                             {Format::kF16, 83, 34},
                                             {Format::kF32, 103, 16}}) {
    const Texture red_green = NoiseTexture({.format = format, .channels = 2});
    EXPECT_EQ(ReadLittle<uint32_t>(Ktx2File(red_green), 12), vulkan);
    EXPECT_EQ(ReadLittle<uint32_t>(DdsFile(red_green), kDxgi), dxgi);
  }
}

TEST(LegacyDds, ReadsMasks) {
  EXPECT_THAT(FirstTexel(Dds{kRgb, "", 24, {0xFF0000, 0xFF00, 0xFF}}.With({1, 2, 3})), IsCodes(3, 2, 1, 255));
  EXPECT_THAT(FirstTexel(Dds{kRgb, "", 32, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}}.With({1, 2, 3, 0})),
              IsCodes(1, 2, 3, 255));
  EXPECT_THAT(FirstTexel(Dds{kLuminance | kAlpha, "", 8, {0xFF, 0, 0, 0xFF00}}.With({7, 9})),
              IsCodes(7, 7, 7, 9));
  EXPECT_THAT(FirstTexel(Dds{kLuminance | kAlpha, "", 8, {0x0F, 0, 0, 0xF0}}.With({0x31})),
              IsCodes(17, 17, 17, 51));
  EXPECT_THAT(FirstTexel(Dds{kLuminance, "", 8, {0xFF0000, 0xFF00, 0xFF}}.With({7})), IsCodes(7, 7, 7, 255));
  EXPECT_THAT(FirstTexel(Dds{kRgb, "", 8, {0xFF}}.With({7})), IsCodes(7, 7, 7, 255));
  EXPECT_THAT(FirstTexel(Dds{0x80000, "", 16, {0xFF, 0xFF00}}.With({0x7F, 0x81})), ElementsAre(1, -1, 0, 1));
  EXPECT_THAT(FirstTexel(Dds{kRgb, "", 32, {0xFFFFFFFF}}.With(Word(0x40200000))),
              ElementsAre(2.5, 2.5, 2.5, 1));
  EXPECT_THAT(Refusal(Dds{kRgb, "", 16, {0xF0F0, 0x0F00, 0x000F}}.With({0, 0})), HasSubstr("mask 0xf0f0"));
}

TEST(LegacyDds, ReadsTenBitMasksAsD3dxWroteThem) {
  const SourceImage image = Read(Dds{kRgb, "", 32, {0x3FF00000, 0xFFC00, 0x3FF}}.With(Word(1023)));
  EXPECT_THAT(image.pixels.At(0, 0), ElementsAre(1, 0, 0, 1));
  EXPECT_EQ(image.findings.at(0).code, "ambiguous-dds-masks");
}

TEST(LegacyDds, ReadsWhatGimpMarksAsGimpWritesIt) {
  const auto by_gimp = [](const Bytes& file) {
    return Patched(file, 32, ReadLittle<uint32_t>(AsBytes("GIMP"), 0));
  };
  EXPECT_THAT(FirstTexel(by_gimp(Dds{kRgb, "", 32, {0x3FF, 0xFFC00, 0x3FF00000}}.With(Word(1023)))),
              ElementsAre(1, 0, 0, 1));
  const Bytes block = {204, 0, 0, 0, 0, 0, 0, 0, 0x01, 0xA4, 0, 0, 0, 0, 0, 0};  // (165, 130, 8, 204).
  EXPECT_THAT(FirstTexel(by_gimp(Dds{.four_cc = "RXGB"}.With(block))), IsCodes(204, 130, 8, 165));
}

TEST(LegacyDds, LooksUpAPalette) {
  Bytes data = Patched(Bytes(1024), 5 * 4, 0xFF030201);
  data.push_back(5);
  EXPECT_THAT(FirstTexel(Dds{0x20, "", 8}.With(data)), IsCodes(1, 2, 3, 255));
  data.back() = 0x80;
  EXPECT_THAT(Refusal(Dds{0x80020, "", 8}.With(data)), HasSubstr("signed")) << "a negative index";
}

TEST(LegacyDds, UndoesTheVariantsOfBc3ThatTheHeaderMarks) {
  const Bytes block = {204,  0,    0, 0, 0, 0, 0, 0,
                       0x01, 0xA4, 0, 0, 0, 0, 0, 0};  // (165, 130, 8, 204) throughout.
  const Bytes plain = Dds{.four_cc = "DXT5"}.With(block);
  const auto gimp = [&](std::string_view mark) {
    return Patched(Patched(plain, 32, ReadLittle<uint32_t>(AsBytes("GIMP"), 0)), 44,
                   ReadLittle<uint32_t>(AsBytes(mark), 0));
  };
  EXPECT_THAT(FirstTexel(plain), IsCodes(165, 130, 8, 204));
  EXPECT_THAT(FirstTexel(Dds{.four_cc = "RXGB"}.With(block)), IsCodes(204, 130, 8, 255));
  EXPECT_THAT(FirstTexel(Dds{0x80000004, "DXT5"}.With(block)),
              IsCodes(204, 130, 229, 255));  // X is 0.6, so Z is 0.8.
  EXPECT_THAT(FirstTexel(gimp("YCG1")), IsCodes(204 + 37 - 2, 204 + 2, 204 - 37 - 2, 8));
  EXPECT_THAT(FirstTexel(gimp("YCG2")),
              Pointwise(FloatNear(0.51F / 255), Rgba{221.5F / 255, 205.0F / 255, 184.5F / 255, 1}));
  EXPECT_THAT(FirstTexel(gimp("AEXP")), IsCodes(132, 104, 6, 255));
  EXPECT_EQ(Read(Dds{.four_cc = "DXT4"}.With(block)).alpha, AlphaMode::kPremultiplied);
  EXPECT_EQ(Read(Dds{0x40000004, "DXT5"}.With(block)).color.transfer, kSrgb);
}

void ExpectReadWithWarning(const Bytes& file, const Texture& texture, std::string_view words) {
  const SourceImage image = Read(file);
  EXPECT_EQ(image.shape, texture.info.shape) << words;
  EXPECT_EQ(LargestDifference(LevelImage(texture), image.pixels), 0) << words;
  ASSERT_EQ(image.findings.size(), 1) << words;
  EXPECT_EQ(image.findings[0].level, Severity::kWarning);
  EXPECT_THAT(image.findings[0].message, HasSubstr(words));
}

TEST(DdsQuirks, AreReadWithAWarning) {
  const Texture cube = NoiseTexture({.shape = {.width = 4, .height = 4, .faces = 6}, .levels = 2});
  const Bytes file = DdsFile(cube);
  ExpectReadWithWarning(Patched(file, kDimension, 0), cube, "dimension is 0");
  ExpectReadWithWarning(Patched(Patched(file, 4, 24), 76, 24), cube, "size fields");
  ExpectReadWithWarning(Patched(file, kPitch, 0x7FFFFFFF), cube, "pitch");
  ExpectReadWithWarning(Patched(file, kLevels, 0xFFFFFFFF), cube, "the file has 2");
  ExpectReadWithWarning(Patched(file, kLayers, 6), cube, "counts faces");

  const Texture flat = NoiseTexture({.shape = {4, 4}, .levels = 3});
  Bytes cut = DdsFile(flat);
  cut.pop_back();
  ExpectReadWithWarning(cut, flat, "declares 3 levels, but the file has 2");

  const Texture three = NoiseTexture({.shape = {.width = 2, .height = 2, .layers = 3, .is_array = true}});
  const Texture stacked = NoiseTexture({.shape = {2, 6}});
  ExpectReadWithWarning(Patched(Patched(DdsFile(stacked, DdsHeader::kLegacy), kHeight, 2), kCaps2, 0x1E00),
                        three, "only 3 faces");
}

TEST(DdsQuirks, PaddedRowsAreToldByTheFileSize) {
  const SourceImage image =
      Read(Dds{kRgb, "", 24, {0xFF, 0xFF00, 0xFF0000}, 1, 2}.With({1, 2, 3, 0, 4, 5, 6, 0}));
  EXPECT_THAT(image.pixels.At(0, 1), IsCodes(4, 5, 6, 255));
  EXPECT_THAT(image.findings.at(0).message, HasSubstr("padded"));
}

TEST(Ktx2Reader, AppliesTheSwizzle) {
  const Texture texture = PaintTexture({}, [](int, int) {
    return Rgba{1 / 255.0F, 2 / 255.0F, 3 / 255.0F, 4 / 255.0F};
  });
  const auto swizzled = [&](std::string_view swizzle) { return Ktx2WithKey(texture, "KTXswizzle", swizzle); };
  EXPECT_THAT(FirstTexel(swizzled("bgra")), IsCodes(3, 2, 1, 4));
  EXPECT_THAT(FirstTexel(swizzled("ag01")), IsCodes(4, 2, 0, 255));
  EXPECT_THAT(FirstTexel(swizzled("rrrg")), IsCodes(1, 1, 1, 2));
  EXPECT_EQ(Read(swizzled("rrrg")).pixels.layout().channels, 2);
  EXPECT_THAT(Refusal(swizzled("rgbx")), HasSubstr("KTXswizzle"));
}

TEST(Ktx2Reader, TurnsThePictureUpright) {
  const Texture texture =
      NoiseTexture({.shape = {.width = 3, .height = 2, .depth = 2, .dimensions = Dimensions::k3d}});
  const Image stored = LevelImage(texture);
  const auto corner = [&](std::string_view value) {
    return FirstTexel(Ktx2WithKey(texture, "KTXorientation", value));
  };
  EXPECT_EQ(corner("rdi"), stored.At(0, 0));
  EXPECT_EQ(corner("ldi"), stored.At(2, 0));
  EXPECT_EQ(corner("rui"), stored.At(0, 1));
  EXPECT_EQ(corner("rdo"), stored.At(0, 2));
}

TEST(Ktx2Reader, WarnsOfATransferThatItDoesNotKnow) {
  const SourceImage image = Read(Patched(Ktx2File(NoiseTexture({})), 104 + 12, 0x050101));
  EXPECT_EQ(image.color.transfer, std::nullopt);
  EXPECT_EQ(image.findings.at(0).code, "unknown-transfer");
}

TEST(BadInput, DeclaredSizesAreCheckedFirst) {
  const Texture texture = NoiseTexture({.shape = {4, 4}});
  const Bytes dds = DdsFile(texture), ktx2 = Ktx2File(texture), zstd = EncodeKtx2Zstd(texture);
  EXPECT_THAT(Refusal(Patched(dds, kWidth, 40000)), HasSubstr("--limit-side"));
  EXPECT_THAT(Refusal(Patched(dds, kLayers, 0xFFFFFFFF)), HasSubstr("--limit-texels"));
  EXPECT_THAT(Refusal(Patched(dds, kHeight, 0)), HasSubstr("empty"));
  EXPECT_THAT(Refusal(Patched(Patched(Patched(dds, kDxgi, 2), kWidth, 20000), kHeight, 20000)),
              HasSubstr("truncated"));
  EXPECT_THAT(Refusal(Patched(Patched(ktx2, 28, 0xFFFFFFFF), 32, 0xFFFFFFFF)), HasSubstr("--limit-texels"));
  EXPECT_THAT(Refusal(Patched(ktx2, 20, 8)), HasSubstr("declares 64 bytes"));
  EXPECT_THAT(Refusal(Patched(ktx2, 36, 5)), HasSubstr("face count"));
  EXPECT_THAT(Refusal(Patched(ktx2, 40, 4)), HasSubstr("at most 3"));
  // Streams that hold far less than they declare, a little less, and more.
  const auto resized = [&](uint32_t side) {
    return Patched(Patched(Patched(zstd, 20, side), 24, side), 96, side * side * 4);
  };
  EXPECT_THAT(Refusal(resized(20000)), HasSubstr("cannot inflate"));
  EXPECT_THAT(Refusal(resized(5)), HasSubstr("does not inflate"));
  EXPECT_THAT(Refusal(resized(3)), HasSubstr("does not inflate"));
}

TEST(BadInput, TruncationAtEveryLengthIsRefusedOrWarnedOf) {
  int files = 0;
  for (const auto& [folder, decode] : {std::pair{"dds", &DecodeDds}, std::pair{"ktx2", &DecodeKtx2}}) {
    const fs::path seeds = SourceDir() / "testdata/fuzz" / folder;
    for (const std::string& name : FilesBelow(seeds)) {
      const Bytes file = ReadBytes(seeds / name);
      const SourceImage whole = decode(file, {.stored_mips = true});
      ++files;
      for (auto end = file.begin(); end != file.end(); ++end) {
        try {
          // Only a DDS file's smaller levels may be missing.
          const SourceImage cut = decode(Bytes(file.begin(), end), {});
          EXPECT_EQ(cut.findings.at(0).code, "odd-dds-header") << name;
          // A cube cut to the size of six shorter chains cannot be told from one with a wrong level count.
          if (whole.shape.faces * whole.shape.layers > 1) continue;
          EXPECT_EQ(LargestDifference(whole.pixels, cut.pixels), 0) << name << " at " << end - file.begin();
        } catch (const Error&) {
          continue;
        }
      }
    }
  }
  EXPECT_GE(files, 19);
}

TEST(Estimate, NeedsOnlyTheHeader) {
  const TextureInfo info{.format = Format::kBc6h, .shape = {.width = 1024, .height = 1024, .faces = 6}};
  EXPECT_EQ(EstimateDecodedSize(LayOutDds(info).header, ".dds").bytes(), 1024 * 1024 * 6 * 6);
  EXPECT_EQ(EstimateDecodedSize(LayOutKtx2(info).header, ".ktx2").bytes(), 1024 * 1024 * 6 * 6);
}

}  // namespace
}  // namespace lintex::test
