// What a file says beside its first picture: its color space, its mips, its depth, its further frames.
#include "codecs/codec_support.h"
#include "codecs/encode.h"
#include "codecs/png.h"
#include "color/icc.h"
#include "color/spaces.h"
#include "support/images.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr TextureInfo kLinearColor{.format = Format::kF32, .primaries = Primaries::kBt709};

Bytes OurFile(const TextureInfo& info, Container container) {
  return EncodeFile(NoiseTexture(info), {container});
}

// Replaces the bytes that follow `marker`.
Bytes Overwritten(Bytes file, std::string_view marker, ByteView bytes) {
  const size_t at = AsText(file).find(marker);
  EXPECT_NE(at, std::string_view::npos) << marker;
  std::ranges::copy(bytes, &file.at(at + marker.size()));
  return file;
}

// `exr` has one block, and so one offset before it.
Bytes WithAttribute(const Bytes& exr, std::string_view name, std::string_view type, ByteView value) {
  Bytes file(exr.begin(), exr.begin() + 8);
  Append(file, fmt::format("{}{}{}{}", name, '\0', type, '\0'));
  AppendLittle(file, static_cast<uint32_t>(value.size()));
  Append(file, value);
  const size_t added = file.size() - 8;
  Append(file, ByteView(exr).subspan(8));
  size_t table = 8;
  while (ReadLittle<uint64_t>(exr, table) != table + 8) ++table;
  StoreAs<uint64_t>(&file[table + added], table + added + 8);
  return file;
}

Bytes WithInteropId(const TextureInfo& info, std::string_view id) {
  return WithAttribute(OurFile(info, Container::kExr), "colorInteropID", "string", AsBytes(id));
}

TEST(Retagged, ExrChromaticitiesOutrankTheLabel) {
  Bytes ap1;
  AppendLittle(ap1, std::array{0.713F, 0.293F, 0.165F, 0.830F, 0.128F, 0.044F, 0.32168F, 0.33767F});
  const Bytes file =
      Overwritten(OurFile(kLinearColor, Container::kExr), {"chromaticities\0 \0\0\0", 19}, ap1);
  EXPECT_EQ(Decode(file).color.chromaticities, ChromaticitiesOf(Primaries::kAcesCg));

  const Bytes data = OurFile({.format = Format::kF32, .role = Role::kData}, Container::kExr);
  EXPECT_EQ(Decode(data).cooked_role, Role::kData);
  EXPECT_EQ(Decode(WithAttribute(data, "chromaticities", "chromaticities", ap1)).cooked_role, std::nullopt);
}

TEST(Retagged, TheFieldsOfHdrTgaAndTiffOutrankTheLabel) {
  TextureInfo info = kLinearColor;
  info.channels = 3;
  const Bytes hdr = Overwritten(OurFile(info, Container::kHdr), "PRIMARIES=", AsBytes("0.68"));
  EXPECT_EQ(Decode(hdr).color.chromaticities.value().red.x, 0.68);

  info = {.transfer = kSrgb, .primaries = Primaries::kBt709};
  Bytes tga = OurFile(info, Container::kTga);
  const auto extension = ReadLittle<uint32_t>(tga, tga.size() - 26);
  StoreAs<uint16_t>(&tga[extension + 478], 1800);
  tga[extension + 494] = 4;
  EXPECT_EQ(Decode(tga, ".tga").color.transfer, GammaTransfer(1.8));
  EXPECT_EQ(Decode(tga, ".tga").alpha, AlphaMode::kPremultiplied);

  // Changing the label is the same as changing the profile and ExtraSamples.
  info.primaries = Primaries::kBt2020;
  info.alpha = AlphaMode::kPremultiplied;
  Bytes tiff = Overwritten(OurFile(info, Container::kTiff), "primaries=", AsBytes("acescg"));
  const SourceImage source = Decode(Overwritten(tiff, "alpha=", AsBytes("straight     ")));
  EXPECT_EQ(InterpretIcc(source.color.icc).chromaticities, ChromaticitiesOf(Primaries::kBt2020));
  EXPECT_EQ(source.alpha, AlphaMode::kPremultiplied);
}

TEST(ExrColorSpace, TheAcesFlagThenTheInteropIdThenChromaticities) {
  const Bytes p3 = WithInteropId(kLinearColor, "srgb_p3d65_scene");
  EXPECT_EQ(Decode(p3).color.transfer, kSrgb);
  EXPECT_EQ(Decode(p3).color.chromaticities, ChromaticitiesOf(Primaries::kP3));
  const ColorTags aces = Decode(WithAttribute(p3, "acesImageContainerFlag", "int", Bytes{1, 0, 0, 0})).color;
  EXPECT_EQ(aces.transfer, kLinear);
  EXPECT_EQ(aces.chromaticities.value().red, (Xy{0.7347, 0.2653}));

  EXPECT_TRUE(Decode(WithInteropId(kLinearColor, "data")).color.not_color);
  EXPECT_THAT(FindingCodes(Decode(WithInteropId(kLinearColor, "unknown"))), ElementsAre());
  const SourceImage log = Decode(WithInteropId(kLinearColor, "ocio:acescct_ap1_scene"));
  EXPECT_THAT(FindingCodes(log), ElementsAre("unknown-color-space"));
  EXPECT_EQ(log.color.chromaticities, ChromaticitiesOf(Primaries::kBt709));
}

TEST(StoredMips, OfExrAndTiffAreCountedAndDecodedOnRequest) {
  const Texture texture =
      NoiseTexture({.format = Format::kF32, .shape = {70, 9}, .levels = 7, .role = Role::kData});
  for (const Container container : {Container::kExr, Container::kTiff, Container::kKtx2}) {
    const Bytes file = EncodeFile(texture, {container});
    EXPECT_EQ(Decode(file).stored_levels, 7);
    EXPECT_TRUE(Decode(file).mips.empty());
    const std::vector<Image> levels = DecodeLevels(file);
    ASSERT_EQ(levels.size(), 7U);
    for (int level = 0; level < 7; ++level)
      EXPECT_EQ(LargestDifference(levels[level], LevelImage(texture, level)), 0);
  }
}

TEST(StoredMips, AreToldFromFurtherPages) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  RunOiiotool(folder,
              "--pattern checker 16x8 3 -otex mips.tx -otex mips.exr --pattern checker 8x4 3 --siappend -o "
              "pages.tif");
  for (const char* name : {"mips.tx", "mips.exr"}) {
    EXPECT_EQ(DecodeFile(folder / name).stored_levels, 5) << name;
    EXPECT_THAT(FindingCodes(DecodeFile(folder / name)), ElementsAre()) << name;
  }
  EXPECT_THAT(FindingCodes(DecodeFile(folder / "pages.tif")), ElementsAre("first-picture-only"));
}

TEST(Truncated, FilesOfEveryHelperFormatAreRefused) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  RunOiiotool(folder,
              "--pattern noise:type=uniform 64x48 3 -d uint8 -o a.gif -o a.ico -o a.jp2 -o a.dpx -o a.iff -o "
              "a.rla -o a.sgi "
              "-o a.fits -o a.heic -o a.webp -o a.exr -o a.tif -otex a.tx --ch 0 -o a.zfile --compression "
              "zip -o gzip.zfile");
  for (const std::string& name : FilesBelow(folder.path())) {
    const Bytes file = ReadBytes(folder / name);
    const std::string extension = LowerExtension(name);
    EXPECT_EQ(DecodeError(file, extension), "") << name;
    EXPECT_NE(DecodeError(ByteView(file).first(file.size() / 2), extension), "") << name;
  }
}

TEST(Truncated, ATiffTextureWithoutItsLastMipsIsRefused) {
  const Bytes file = OurFile({.shape = {64, 64}, .levels = 7}, Container::kTx);
  EXPECT_THAT(DecodeError(ByteView(file).first(file.size() - 300)), HasSubstr("truncated"));
}

TEST(Heif, IsReadAtItsFullDepthWithItsColorSpace) {
  REQUIRE_TOOL("avifenc");
  const TempDir folder;
  // Codes that 10 and 12 bits share.
  const Texture source =
      PaintTexture({.format = Format::kU16, .shape = {16, 16}, .role = Role::kUi}, [](int x, int y) {
        return Rgba{static_cast<float>(x + 16 * y + 500) / 1023, 1 / 3.0F, 0.9F,
                    static_cast<float>(1023 - x) / 1023};
      });
  folder.Write("a.png", EncodePng(source));
  for (const auto& [depth, largest] : {std::pair("8", 255), {"10", 1023}, {"12", 4095}}) {
    RunOrFail(folder, {"avifenc", "-s", "10", "-j", "1", "--lossless", "-d", depth, "--cicp", "9/16/0",
                       "a.png", "a.avif"});
    const SourceImage read = DecodeFile(folder / "a.avif");
    EXPECT_LE(LargestDifference(read.pixels, LevelImage(source)), (largest == 255 ? 1.0 : 0.55) / largest)
        << depth;
    EXPECT_EQ(read.color.transfer, Transfer{Curve::kPq});
    EXPECT_EQ(read.color.chromaticities, ChromaticitiesOf(Primaries::kBt2020));
    EXPECT_THAT(FindingCodes(read), ElementsAre());
  }
  // Through the YUV matrix, in both ranges.
  for (const char* range : {"full", "limited"}) {
    RunOrFail(folder, {"avifenc", "-s", "10", "-j", "1", "--min", "0", "--max", "0", "-d", "10", "-r", range,
                       "--cicp", "1/9/1", "a.png", "a.avif"});
    const SourceImage read = DecodeFile(folder / "a.avif");
    EXPECT_LE(LargestDifference(read.pixels, LevelImage(source), 3), 3.0 / 1023) << range;
    EXPECT_THAT(FindingCodes(read), ElementsAre("unknown-color-space"));  // Curve 9 is logarithmic.
  }
}

TEST(Avif, OfARarerCodingIsRightOrIsRefusedByName) {
  REQUIRE_TOOL("avifenc");
  const TempDir folder;
  const fs::path source = folder.Write("a.png", EncodePng(Image8(16, 16, 4, {250, 250, 250, 90})));
  const auto coded_as = [&](std::string_view coding) {
    std::vector<std::string> command = {"avifenc", "-s",    "10", "-j",    "1",     "--min",
                                        "0",       "--max", "0",  "a.png", "a.avif"};
    for (const std::string_view word : Split(coding, ' ')) command.emplace_back(word);
    RunOrFail(folder, command);
    return DecodeFile(folder / "a.avif").pixels;
  };
  for (const char* coding : {"-d 8 -y 400 -r limited", "-d 10 -y 400 -r limited", "-d 10 -y 400"})
    EXPECT_LE(LargestDifference(coded_as(coding), DecodeFile(source).pixels), 1.5 / 255) << coding;
  EXPECT_THAT(ErrorOf([&] { coded_as("-d 10 --cicp 1/13/8"); }), testing::HasSubstr("YCgCo"));
  EXPECT_THAT(ErrorOf([&] { coded_as("-r limited --cicp 1/13/0"); }), testing::HasSubstr("limited range"));
}

TEST(FurtherPictures, OfApngAndMpoAreAWarning) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunPython(folder, R"(
from PIL import Image
first, second = Image.new('RGB', (8, 8), 'red'), Image.new('RGB', (8, 8), 'blue')
first.save('a.png', save_all=True, append_images=[second])
first.save('a.jpg', 'MPO', save_all=True, append_images=[second])
)");
  for (const char* name : {"a.png", "a.jpg"})
    EXPECT_THAT(FindingCodes(DecodeFile(folder / name)), ElementsAre("first-picture-only")) << name;
}

TEST(TiffColor, PrimaryChromaticitiesAreRead) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunPython(folder, R"(
from PIL import Image
Image.new('RGB', (1, 1)).save('a.tif', tiffinfo={318: (0.3127, 0.329), 319: (0.68, 0.32, 0.265, 0.69, 0.15, 0.06)})
)");
  EXPECT_EQ(MatchPrimaries(DecodeFile(folder / "a.tif").color.chromaticities.value()), Primaries::kP3);
}

}  // namespace
}  // namespace lintex::test
