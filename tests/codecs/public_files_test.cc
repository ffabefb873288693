// Files as real programs wrote them, against decoders that we did not write.
#include <map>

#include "codecs/codec_support.h"
#include "color/icc.h"
#include "color/transfer.h"
#include "helper/reader_programs.h"
#include "image/icc_transform.h"
#include "image/orient.h"

namespace lintex::test {
namespace {

constexpr double kCode = 1.001 / 255;

enum class Peer { kPillow, kOiiotool, kNone };

struct Expectation {
  Peer peer = Peer::kPillow;
  double tolerance = 0;
  int channels = 4;
};

// The files that their folder's usual peer cannot read, or reads in a way of its own.
const std::map<std::string, Expectation>& Exceptions() {
  static const std::map<std::string, Expectation> exceptions = {
      // Pillow truncates 5-bit channels.
      {"g16bf555.bmp", {Peer::kPillow, kCode}},
      {"g16bf565.bmp", {Peer::kPillow, kCode}},
      {"g16def555.bmp", {Peer::kPillow, kCode}},
      // It also drops the alpha bit of 16-bit TGA.
      {"CTC16.TGA", {Peer::kPillow, 0, 3}},
      {"UTC16.TGA", {Peer::kPillow, 0, 3}},
      {"rgba16.tga", {Peer::kPillow, kCode, 3}},
      // It reads no deep PSD.
      {"psd_rgb_16.psd", {Peer::kOiiotool, 1e-6}},
      {"psd_rgb_32.psd", {Peer::kOiiotool}},
      // OpenImageIO keeps 8 bits of a palette's 16, and truncates inks.
      {"flower-palette-08.tif", {Peer::kOiiotool, kCode}},
      {"jello.tif", {Peer::kOiiotool, kCode}},
      {"flower-separated-contig-08.tif", {Peer::kPillow}},
      // These have tests of their own below.
      {"rgb32bf.bmp", {Peer::kNone}},
      {"rgba32.bmp", {Peer::kNone}},
      {"psd_123.psd", {Peer::kNone}},
      {"WavyLinesCube.exr", {Peer::kNone}},
      {"Rec709_YC.exr", {Peer::kNone}},
      {"XYZ.exr", {Peer::kNone}},
  };
  return exceptions;
}

void ExpectFolderAgrees(std::string_view name, Expectation usual) {
  REQUIRE_SHARED_DATA();
  REQUIRE_PYTHON();
  REQUIRE_TOOL("oiiotool");
  const auto expectation_of = [&](const fs::path& file) {
    const auto found = Exceptions().find(file.filename().string());
    return found == Exceptions().end() ? usual : found->second;
  };
  const fs::path folder = SharedData("formats") / name;
  std::map<Peer, std::vector<fs::path>> by_peer;
  for (const std::string& file : FilesBelow(folder)) {
    if (IsImageExtension(LowerExtension(file))) by_peer[expectation_of(file).peer].push_back(folder / file);
  }
  by_peer.erase(Peer::kNone);
  ASSERT_FALSE(by_peer.empty());
  for (const auto& [peer, files] : by_peer) {
    const std::vector<Image> expected =
        peer == Peer::kPillow ? DecodeWithPillow(files) : DecodeWithOiiotool(files);
    for (size_t i = 0; i < files.size(); ++i) {
      const Expectation expectation = expectation_of(files[i]);
      const Image image = DecodeFile(files[i]).pixels;
      EXPECT_LE(LargestDifference(image, expected[i], expectation.channels), expectation.tolerance)
          << files[i];
      EXPECT_GE(EstimateDecodedSize(ReadBytes(files[i]), LowerExtension(files[i])).bytes(),
                image.stride() * image.height() / 4)
          << files[i];
    }
  }
}

TEST(PublicFiles, Bmp) { ExpectFolderAgrees("bmp", {Peer::kPillow}); }
TEST(PublicFiles, Exr) { ExpectFolderAgrees("exr", {Peer::kOiiotool}); }
TEST(PublicFiles, Hdr) { ExpectFolderAgrees("hdr", {Peer::kOiiotool}); }
TEST(PublicFiles, Jpeg) { ExpectFolderAgrees("jpeg", {Peer::kPillow}); }
TEST(PublicFiles, Psd) { ExpectFolderAgrees("psd", {Peer::kPillow}); }
TEST(PublicFiles, Tga) { ExpectFolderAgrees("tga", {Peer::kPillow}); }
TEST(PublicFiles, Tiff) { ExpectFolderAgrees("tiff", {Peer::kOiiotool, 1e-6}); }
TEST(PublicFiles, Webp) { ExpectFolderAgrees("webp", {Peer::kPillow}); }

double MeanDifference(const Image& a, const Image& b) {
  double sum = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      for (size_t c = 0; c < 3; ++c) sum += std::abs(a.At(x, y)[c] - b.At(x, y)[c]);
    }
  }
  return sum / (3.0 * a.width() * a.height());
}

TEST(PublicFiles, XyzAndLuminanceChromaShowTheSamePicture) {
  REQUIRE_SHARED_DATA();
  const Image rgb = DecodeFile(SharedData("formats/exr/Rec709.exr")).pixels;
  EXPECT_LT(MeanDifference(DecodeFile(SharedData("formats/exr/XYZ.exr")).pixels, rgb), 0.001);
  EXPECT_LT(MeanDifference(DecodeFile(SharedData("formats/exr/Rec709_YC.exr")).pixels, rgb), 0.01);
}

// None of the three peers follows these files' masks.
TEST(PublicFiles, BmpChannelsAreWhereTheMasksSay) {
  REQUIRE_SHARED_DATA();
  for (const char* name : {"rgb32bf.bmp", "rgba32.bmp"}) {
    const Bytes file = ReadBytes(SharedData("formats/bmp") / name);
    const Image image = Decode(file).pixels;
    Image expected(image.width(), image.height(), image.layout());
    size_t at = ReadLittle<uint32_t>(file, 10);
    for (int y = image.height() - 1; y >= 0; --y) {
      for (int x = 0; x < image.width(); ++x, at += 4) {
        Rgba texel{};
        for (int c = 0; c < image.layout().channels; ++c) {
          const auto mask = ReadLittle<uint32_t>(file, 54 + 4 * c);
          texel[c] = static_cast<float>(ReadLittle<uint32_t>(file, at) & mask) / static_cast<float>(mask);
        }
        expected.Set(x, y, texel);
      }
    }
    EXPECT_EQ(LargestDifference(image, expected), 0) << name;
  }
}

TEST(PublicFiles, ATransparentPsdOverWhiteIsWhatItStores) {
  REQUIRE_SHARED_DATA();
  REQUIRE_PYTHON();
  const fs::path file = SharedData("formats/psd/psd_123.psd");
  Image image = DecodeFile(file).pixels;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      Rgba texel = image.At(x, y);
      for (size_t c = 0; c < 3; ++c) texel[c] = texel[c] * texel[3] + 1 - texel[3];
      image.Set(x, y, texel);
    }
  }
  EXPECT_LE(LargestDifference(image, DecodeWithPillow({file})[0]), kCode);
}

TEST(PublicFiles, AnExrCubeIsOneTallPicture) {
  REQUIRE_SHARED_DATA();
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  const fs::path file = SharedData("formats/exr/WavyLinesCube.exr");
  RunOrFail(folder,
            {"oiiotool", ToUtf8(file), "--selectmip", "0", "--fullpixels", "-o:type=float", "whole.tif"});
  EXPECT_EQ(LargestDifference(DecodeFile(file).pixels, DecodeFile(folder / "whole.tif").pixels), 0);
}

TEST(PublicFiles, WideIntegersAreNotTakenForLinearLight) {
  REQUIRE_SHARED_DATA();
  EXPECT_FALSE(DecodeFile(SharedData("formats/tiff/flower-rgb-contig-32.tif")).StoresFloats());
  EXPECT_EQ(DecodeFile(SharedData("formats/tiff/10ct_32bit_128.tiff")).color.transfer, std::nullopt);
}

TEST(PublicFiles, SayWhatTheirAlphaIs) {
  REQUIRE_SHARED_DATA();
  const auto alpha_of = [](const char* name) { return DecodeFile(SharedData("formats") / name).alpha; };
  EXPECT_EQ(alpha_of("tiff/strike.tif"), AlphaMode::kPremultiplied);
  EXPECT_EQ(alpha_of("exr/stripes.exr"), AlphaMode::kPremultiplied);
  EXPECT_EQ(alpha_of("webp/transparent.webp"), AlphaMode::kStraight);
  EXPECT_EQ(alpha_of("psd/rgba.psd"), AlphaMode::kStraight);
  EXPECT_EQ(alpha_of("tga/UTC32.TGA"), std::nullopt);
  EXPECT_EQ(alpha_of("tga/rgb32rle.tga"), AlphaMode::kNone);
}

TEST(PublicFiles, SrgbProfilesOfEveryMakeAreRecognized) {
  REQUIRE_SHARED_DATA();
  for (const char* name : {"jpeg/pizza-rgb8-srgb.jpg", "jpeg/pil_sample_rgb.jpg", "psd/hopper.psd",
                           "tiff/hopper.iccprofile.tif", "tiff/tiff_16bit_RGBa.tiff"}) {
    const IccMeaning meaning = InterpretIcc(DecodeFile(SharedData("formats") / name).color.icc);
    EXPECT_EQ(meaning.transfer, kSrgb) << name;
    EXPECT_EQ(meaning.chromaticities, ChromaticitiesOf(Primaries::kBt709)) << name;
  }
}

// Every 16th row in sRGB, by what InterpretIcc says; checks on the way that Little CMS gives the same light.
Image SampleAsSrgb(const SourceImage& source) {
  const Image& stored = source.pixels;
  const IccMeaning meaning = InterpretIcc(source.color.icc);
  const Matrix3 matrix = RgbToRgb(meaning.chromaticities.value(), ChromaticitiesOf(Primaries::kBt709));
  const IccToLinear transform(source.color.icc, stored.layout());
  Image srgb(stored.width(), stored.height() / 16, {SampleType::kU16, 3});
  std::vector<float> expected(3 * stored.width());
  double worst = 0;
  for (int y = 0; y < srgb.height(); ++y) {
    transform.Row(stored.Row(16 * y), stored.width(), expected.data());
    for (int x = 0; x < stored.width(); ++x) {
      Rgba texel = stored.At(x, 16 * y);
      Vector3 light{};
      for (size_t c = 0; c < 3; ++c) light[c] = ToLinear(meaning.transfer.value(), texel[c]);
      light = Multiply(matrix, light);
      for (size_t c = 0; c < 3; ++c) {
        worst = std::max(worst, std::abs(light[c] - expected[3 * x + c]));
        texel[c] = static_cast<float>(FromLinear(kSrgb, light[c]));
      }
      srgb.Set(x, y, texel);
    }
  }
  EXPECT_LT(worst, 0.001);
  return srgb;
}

TEST(PublicFiles, OnePhotoInFourColorSpacesIsOnePicture) {
  REQUIRE_SHARED_DATA();
  const auto load = [](const char* space) {
    return SampleAsSrgb(DecodeFile(SharedData(fmt::format("formats/jpeg/pizza-rgb8-{}.jpg", space))));
  };
  const Image srgb = load("srgb");
  for (const char* space : {"adobergb", "displayp3", "prophotorgb"}) {
    EXPECT_LT(MeanDifference(load(space), srgb), 3 * kCode) << space;  // Each has JPEG noise of its own.
  }
}

TEST(PublicFiles, ExifOrientationTurnsAsPillowDoes) {
  REQUIRE_SHARED_DATA();
  REQUIRE_PYTHON();
  const TempDir folder;
  folder.Write("flower.jpg", ReadBytes(SharedData("formats/jpeg/flower.jpg")));
  RunPython(folder, R"(
from PIL import Image, ImageOps
image = Image.open('flower.jpg').resize((70, 45))
exif = image.getexif()
for orientation in range(1, 9):
    exif[0x112] = orientation
    image.save(f'{orientation}.jpg', exif=exif)
    image.save(f'{orientation}.webp', exif=exif)
    image.save(f'{orientation}.tif', tiffinfo={0x112: orientation})
    ImageOps.exif_transpose(Image.open(f'{orientation}.jpg')).save(f'{orientation}.ppm')
)");
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const auto load = [&](const char* type) {
      return DecodeFile(folder / fmt::format("{}.{}", orientation, type));
    };
    EXPECT_EQ(load("webp").orientation, orientation);
    EXPECT_EQ(load("tif").orientation, orientation);
    SourceImage source = load("jpg");
    MakeUpright(source);
    EXPECT_EQ(LargestDifference(source.pixels, load("ppm").pixels), 0) << orientation;
    EXPECT_EQ(source.shape.width, orientation < 5 ? 70 : 45);
  }
}

TEST(PublicFiles, AreRefusedWhenCutShortOrPastTheLimits) {
  REQUIRE_SHARED_DATA();
  for (const char* name :
       {"bmp/g08rle.bmp", "bmp/g24.bmp", "exr/stripes.exr", "hdr/grad4d.hdr", "hdr/grad4dunc.hdr",
        "jpeg/hopper_gray.jpg", "psd/rgba.psd", "tga/200x32_p_tl_rle.tga", "tiff/16bit.MM.cropped.tif",
        "tiff/flower-rgb-contig-08.tif", "webp/hopper.webp"}) {
    SCOPED_TRACE(name);
    const Bytes file = ReadBytes(SharedData("formats") / name);
    const std::string extension = LowerExtension(name);
    const bool in_reader = extension == ".exr" || extension == ".tif" || extension == ".webp";
    constexpr size_t kOptionalEnd = 26;  // A TGA's footer, or a BMP's last codes.
    ExpectTruncationsRefused(file, file.size() - kOptionalEnd, extension, in_reader ? file.size() / 7 : 3);
    EXPECT_THAT(
        ErrorOf([&] { DecodeImage(file, extension, {.limits = {.side = 31}, .helper = &ReaderPrograms()}); }),
        testing::HasSubstr("--limit-side"));
  }
}

}  // namespace
}  // namespace lintex::test
