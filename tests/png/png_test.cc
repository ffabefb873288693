#include "codecs/png.h"

#include <gmock/gmock.h>
#include <png.h>

#include <map>

#include "base/parallel.h"
#include "codecs/zlib_stream.h"
#include "color/icc.h"
#include "kernels/simd.h"
#include "support/images.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

using testing::HasSubstr;

// Ends the process if libpng refuses the file.
void ReadFrom(ByteView& bytes, png_structp png) {
  png_set_read_fn(png, &bytes, [](png_structp self, png_bytep to, size_t size) {
    ByteView& rest = *static_cast<ByteView*>(png_get_io_ptr(self));
    std::copy_n(Slice(rest, 0, size).data(), size, to);
    rest = rest.subspan(size);
  });
}

Image ReadWithLibpng(ByteView bytes) {
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  ReadFrom(bytes, png);
  png_read_png(png, info, PNG_TRANSFORM_EXPAND | PNG_TRANSFORM_SWAP_ENDIAN, nullptr);
  Image image(
      static_cast<int>(png_get_image_width(png, info)), static_cast<int>(png_get_image_height(png, info)),
      {png_get_bit_depth(png, info) == 16 ? SampleType::kU16 : SampleType::kU8, png_get_channels(png, info)});
  for (int y = 0; y < image.height(); ++y)
    std::copy_n(png_get_rows(png, info)[y], image.row_bytes(), image.Row(y));
  png_destroy_read_struct(&png, &info, nullptr);
  return image;
}

bool SamePixels(const Image& a, const Image& b) {
  if (a.width() != b.width() || a.height() != b.height() || a.layout() != b.layout()) return false;
  for (int y = 0; y < a.height(); ++y) {
    if (std::memcmp(a.Row(y), b.Row(y), a.row_bytes()) != 0) return false;
  }
  return true;
}

using Chunks = std::vector<std::pair<std::string_view, Bytes>>;

Bytes Numbers(std::initializer_list<uint32_t> values) {
  Bytes bytes;
  for (const uint32_t value : values) AppendBig(bytes, value);
  return bytes;
}

Bytes Deflated(const Bytes& plain) {
  return DeflatePieces(1, [&](size_t) { return plain; })[0];
}

SourceImage DecodeWith(const Chunks& chunks) {
  Bytes tags;
  for (const auto& [type, data] : chunks) AppendPngChunk(tags, type, data);
  return DecodePng(EncodePng(Image8(1, 1, 3, {128}), tags), {});
}

Bytes GrayPng(uint32_t width, uint32_t height, const Bytes& stream) {
  Bytes header = Numbers({width, height});
  Append(header, Bytes{8, 0, 0, 0, 0});
  Bytes file;
  Append(file, kPngSignature);
  for (const auto& [type, data] : Chunks{{"IHDR", header}, {"IDAT", stream}, {"IEND", {}}})
    AppendPngChunk(file, type, data);
  return file;
}

std::string PngRefusal(ByteView file) {
  return ErrorOf([&] { DecodeImage(file, ".png", {}); });
}

TEST(Png, SuiteAgreesWithLibpngOrIsRefusedWithItsCause) {
  REQUIRE_SHARED_DATA();
  const std::map<std::string, std::string> causes = {
      {"xs", "signature"},         {"xcr", "line ends"},  {"xlf", "line ends"},
      {"xhd", "IHDR chunk fails"}, {"xc1", "color type"}, {"xc9", "color type"},
      {"xd", "bit depth"},         {"xdt", "no IDAT"},    {"xcs", "IDAT chunk fails"}};
  int valid = 0;
  int corrupt = 0;
  for (const std::string& name : FilesBelow(SharedData("pngsuite"))) {
    if (!name.ends_with(".png")) continue;
    const Bytes file = ReadBytes(SharedData("pngsuite") / name);
    if (name[0] == 'x') {
      EXPECT_THAT(PngRefusal(file),
                  HasSubstr(causes.at(name.substr(0, causes.contains(name.substr(0, 3)) ? 3 : 2))))
          << name;
      ++corrupt;
    } else {
      EXPECT_TRUE(SamePixels(DecodePng(file, {}).pixels, ReadWithLibpng(file))) << name;
      ++valid;
    }
  }
  EXPECT_GT(valid, 150);
  EXPECT_EQ(corrupt, 14);
}

TEST(Png, LargeRealFilesAgreeWithLibpngOnEveryTarget) {
  REQUIRE_SHARED_DATA();
  size_t turn = 0;
  for (const std::string& name : FilesBelow(SharedData("bench"))) {
    if (!name.ends_with(".png")) continue;
    const Bytes file = ReadBytes(SharedData("bench") / name);
    EXPECT_TRUE(SamePixels(DecodePng(file, {.simd = SupportedSimd()[turn++ % SupportedSimd().size()]}).pixels,
                           ReadWithLibpng(file)))
        << name;
  }
  EXPECT_GE(turn, SupportedSimd().size());
}

TEST(Png, LibpngReadsWhatWeWriteInPieces) {
  for (const SampleType type : {SampleType::kU8, SampleType::kU16}) {
    for (int channels = 1; channels <= 4; ++channels) {
      // Noise is stored and the rest is coded, so pieces end in blocks of both kinds.
      Image image = NoiseImage(1100, 1000 / channels, {type, channels}, 1);
      for (int y = 0; y < image.height() / 2; ++y) {
        for (size_t i = 0; i < image.row_bytes(); ++i)
          image.Row(y)[i] = static_cast<uint8_t>(i * y / 97 + image.Row(y)[i] / 128);
      }
      const Bytes file = EncodePng(image);
      EXPECT_TRUE(SamePixels(ReadWithLibpng(file), image));
      WithThreads(1, [&] { EXPECT_TRUE(EncodePng(image) == file); });
    }
  }
}

bool LibpngKeepsTheProfile(ByteView bytes) {
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  ReadFrom(bytes, png);
  png_read_info(png, info);
  const bool has_profile = png_get_valid(png, info, PNG_INFO_iCCP) != 0;
  png_destroy_read_struct(&png, &info, nullptr);
  return has_profile;
}

TEST(Png, LibpngKeepsTheProfileOfAcesCg) {
  for (const Transfer transfer : {kLinear, kSrgb, GammaTransfer(2.2)}) {
    const Bytes file = EncodePng(NoiseTexture({.transfer = transfer, .primaries = Primaries::kAcesCg}));
    EXPECT_TRUE(LibpngKeepsTheProfile(file)) << TransferName(transfer);
    const IccMeaning meaning = InterpretIcc(DecodePng(file, {}).color.icc);
    EXPECT_EQ(meaning.transfer, transfer);
    EXPECT_EQ(meaning.chromaticities, ChromaticitiesOf(Primaries::kAcesCg));
  }
}

TEST(Png, EveryTruncationIsRefused) {
  const Bytes file = EncodePng(NoiseImage(9, 5, {SampleType::kU8, 4}, 1));
  for (size_t size = 0; size < file.size(); ++size)
    EXPECT_NE(PngRefusal(Bytes(file.data(), file.data() + size)), "") << size;
}

TEST(Png, StreamsAndHeadersThatLieAreRefused) {
  EXPECT_EQ(PngRefusal(GrayPng(3, 2, Deflated(Bytes(8)))), "");
  EXPECT_THAT(PngRefusal(GrayPng(3, 2, Deflated(Bytes(100000)))), HasSubstr("inflates past"));
  EXPECT_THAT(PngRefusal(GrayPng(3, 2, Deflated(Bytes(7)))), HasSubstr("ends before"));
  EXPECT_THAT(PngRefusal(GrayPng(20000, 20000, Deflated(Bytes(7)))), HasSubstr("ends before"));
  EXPECT_THAT(PngRefusal(GrayPng(3, 2, Deflated(Bytes(8, 5)))), HasSubstr("filter type 5"));
  EXPECT_THAT(PngRefusal(GrayPng(32769, 1, {})), HasSubstr("--limit-side"));
  EXPECT_THAT(PngRefusal(GrayPng(32768, 32768, {})), HasSubstr("--limit-texels"));
  Bytes altered = Deflated(Bytes(8));
  altered.back() ^= 1;
  EXPECT_THAT(PngRefusal(GrayPng(3, 2, altered)), HasSubstr("Adler-32"));
}

TEST(Png, ColorChunksAreReadByRank) {
  Bytes profile = {'p', 0, 0};
  Append(profile, Deflated(MakeIccProfile(kLinear, ChromaticitiesOf(Primaries::kP3), false)));
  Chunks chunks = {{"gAMA", Numbers({50000})},
                   {"cHRM", Numbers({31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000})}};
  EXPECT_EQ(DecodeWith(chunks).color.transfer, GammaTransfer(2));
  EXPECT_EQ(DecodeWith(chunks).color.chromaticities, ChromaticitiesOf(Primaries::kP3));
  chunks.push_back({"sRGB", {0}});
  EXPECT_EQ(DecodeWith(chunks).color.transfer, kSrgb);
  EXPECT_FALSE(DecodeWith(chunks).color.chromaticities);
  chunks.emplace_back("iCCP", profile);
  EXPECT_EQ(InterpretIcc(DecodeWith(chunks).color.icc).transfer, kLinear);
  chunks.push_back({"cICP", {9, 16, 0, 1}});
  EXPECT_EQ(DecodeWith(chunks).color.transfer, Transfer{Curve::kPq});
  EXPECT_TRUE(DecodeWith(chunks).color.icc.empty());
}

TEST(Png, TheUsualGammaMeansSrgbAndOthersAreDoubted) {
  EXPECT_EQ(DecodeWith({{"gAMA", Numbers({45455})}}).color.transfer, kSrgb);
  EXPECT_EQ(DecodeWith({{"gAMA", Numbers({100000})}}).color.transfer, kLinear);
  EXPECT_FALSE(DecodeWith({{"gAMA", Numbers({100000})}}).color.trusted);
}

TEST(Png, ABrokenTagFallsToTheNextWithAWarning) {
  const SourceImage image = DecodeWith(
      {{"cICP", {2, 2, 0, 1}}, {"iCCP", {'p', 0, 0, 1, 2}}, {"cHRM", Bytes(32)}, {"gAMA", Numbers({50000})}});
  EXPECT_EQ(image.color.transfer, GammaTransfer(2));
  EXPECT_EQ(image.findings.size(), 3);
}

}  // namespace
}  // namespace lintex::test
