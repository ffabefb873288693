// The formats that other libraries decode, in files that other programs write here and now.
#include <thread>

#include "base/version.h"
#include "codecs/codec_support.h"
#include "color/transfer.h"
#include "helper/reader_pool.h"

namespace lintex::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kMakeNoise = R"(
import numpy
from PIL import Image
rgba = Image.fromarray(numpy.random.default_rng(1).integers(0, 256, (32, 48, 4), dtype='u1'))
rgb = rgba.convert('RGB')
rgba.save('noise.png')
)";

void RunOnNoise(const TempDir& folder, std::string_view program) {
  RunPython(folder, std::string(kMakeNoise).append(program));
}

// `words` are separated by spaces.
TEST(OtherFormats, AgreeWithPillowOnWhatItWrites) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunOnNoise(folder, R"(
rgb.save('progressive.jpg', progressive=True)
rgb.save('full-chroma.jpg', subsampling=0)
rgb.convert('CMYK').save('cmyk.jpg')
rgba.save('lossless.webp', lossless=True, exact=True)
rgba.save('animated.webp', save_all=True, append_images=[rgb], lossless=True)
rgba.save('straight.tif', compression='tiff_lzw')
rgba.convert('LA').save('gray-alpha.tif', compression='packbits')
rgb.convert('1').save('fax.tif', compression='group4')
rgb.convert('L').save('white-is-zero.tif', tiffinfo={262: 0})
rgb.convert('P').save('palette.tif')
rgb.convert('YCbCr').save('ycbcr.tif', compression='jpeg')
rgb.save('pages.tif', save_all=True, append_images=[rgba])
rgb.save('a.gif')
rgba.save('a.ico', sizes=[(48, 32)])
rgba.save('a.jp2')
rgba.save('a.sgi')
)");
  std::vector<fs::path> files;
  for (const std::string& name : FilesBelow(folder.path())) files.push_back(folder / name);
  const std::vector<Image> expected = DecodeWithPillow(files);
  for (size_t i = 0; i < files.size(); ++i) {
    EXPECT_EQ(LargestDifference(DecodeFile(files[i]).pixels, expected[i]), 0) << files[i];
  }
  EXPECT_THAT(FindingCodes(DecodeFile(folder / "pages.tif")), ElementsAre("first-picture-only"));
  EXPECT_THAT(FindingCodes(DecodeFile(folder / "animated.webp")), ElementsAre("first-picture-only"));
  EXPECT_FALSE(DecodeFile(folder / "lossless.webp").is_lossy);
  EXPECT_TRUE(DecodeFile(folder / "ycbcr.tif").is_lossy);
  EXPECT_EQ(Decode(ReadBytes(folder / "a.gif"), ".png").file_type, FileType::kGif);
  const Bytes gif = ReadBytes(folder / "a.gif");
  EXPECT_THAT(DecodeError(ByteView(gif).first(gif.size() / 2)), HasSubstr("cannot decode"));
  EXPECT_THAT(DecodeError(Patched(gif, 6, 0xFFFFFFFF)), HasSubstr("--limit-side"));
}

TEST(OtherFormats, PlainFloatTiff) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunOnNoise(folder, "Image.fromarray(numpy.array([[-1.5, 70000], [0.25, 0]], 'f4')).save('a.tif')");
  EXPECT_THAT(Samples(DecodeFile(folder / "a.tif").pixels), ElementsAre(-1.5, 70000, 0.25, 0));
}

TEST(OtherFormats, LabTiffAgreesWithLittleCms) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunOnNoise(folder, R"(
from PIL import ImageCms
to_lab = ImageCms.buildTransform(ImageCms.createProfile('sRGB'), ImageCms.createProfile('LAB'), 'RGB', 'LAB')
muted = rgb.point(lambda value: 96 + value // 3)
muted.save('muted.ppm')
ImageCms.applyTransform(muted, to_lab).save('lab.tif')
)");
  // A step of a* or b* is worth up to three codes.
  EXPECT_LT(LargestDifference(DecodeFile(folder / "lab.tif").pixels, DecodeFile(folder / "muted.ppm").pixels),
            4.0 / 255);
}

TEST(OtherFormats, EveryLayoutOfOpenImageIoKeepsStraightColors) {
  REQUIRE_PYTHON();
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  RunOnNoise(folder, "");
  RunOiiotool(folder,
              "-i:type=float:now=1 noise.png -o a.dpx -o a.iff -o a.rla -o a.fits -o:type=double 64.tif "
              "-o:type=int16 signed.tif -d uint12 -o 12.tif -d uint10 -o 10.tif -d "
              "uint4 -o 4.tif "
              "-d uint16 --attrib tiff:bigtiff 1 --tile 32 16 --planarconfig separate -o planar.tif");
  const Image noise = DecodeFile(folder / "noise.png").pixels;
  const std::pair<const char*, double> files[] = {
      {"a.dpx", 0},        {"a.iff", 0},         {"a.rla", 0},           {"a.fits", 0},
      {"64.tif", 1e-6},    {"signed.tif", 2e-5}, {"12.tif", 1.0 / 4095}, {"10.tif", 1.0 / 1023},
      {"4.tif", 1.0 / 15}, {"planar.tif", 0}};
  for (const auto& [name, tolerance] : files) {
    EXPECT_LE(LargestDifference(DecodeFile(folder / name).pixels, noise), tolerance) << name;
  }
  EXPECT_TRUE(DecodeFile(folder / "signed.tif").is_signed);
}

TEST(OtherFormats, ExrChannelsAreFoundByName) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  RunOiiotool(
      folder,
      "--pattern constant:color=1,2,3,4,5,6 1x1 6 -d half "
      "--chnames Albedo.R,Albedo.G,Albedo.B,View.Combined.R,View.Combined.G,View.Combined.B -o layers.exr "
      "--chnames Z,B,G,R,A,id -o depth.exr --ch 0,1,2 --chnames N.X,N.Y,N.Z -o vector.exr "
      "--ch 0,1 --chnames R,G -o two.exr --chnames Y,A -o gray.exr --chnames foo,bar -o unknown.exr "
      "--ch 0 --chnames height -o one.exr --origin +1+0 --fullsize 3x1+0+0 -o window.exr");
  const auto samples = [&](const char* name) { return Samples(DecodeFile(folder / name).pixels); };
  EXPECT_THAT(samples("layers.exr"), ElementsAre(4, 5, 6));
  EXPECT_THAT(samples("depth.exr"), ElementsAre(4, 3, 2, 5));
  EXPECT_THAT(FindingCodes(DecodeFile(folder / "depth.exr")), ElementsAre("channels-dropped"));
  EXPECT_THAT(samples("vector.exr"), ElementsAre(1, 2, 3));
  EXPECT_THAT(samples("two.exr"), ElementsAre(1, 2, 0));
  EXPECT_THAT(samples("gray.exr"), ElementsAre(1, 2));
  EXPECT_THAT(samples("one.exr"), ElementsAre(1));
  EXPECT_THAT(samples("window.exr"), ElementsAre(0, 1, 0));
  EXPECT_THAT(DecodeError(ReadBytes(folder / "unknown.exr")), HasSubstr("no channels named"));
}

TEST(Jpeg, DamageIsAnErrorAndCamerasMarkAdobeRgb) {
  REQUIRE_PYTHON();
  const TempDir folder;
  RunOnNoise(folder, R"(
import struct
def directory(*entries):
    return struct.pack('>H', len(entries)) + b''.join(struct.pack('>HHI4s', *entry) for entry in entries) + bytes(4)
rgb.save('adobe.jpg', exif=b'Exif\0\0MM\0*\0\0\0\x08' + directory((0x8769, 4, 1, b'\0\0\0\x1a'))
         + directory((0xA001, 3, 1, b'\xff\xff'), (0xA005, 4, 1, b'\0\0\0\x38')) + directory((1, 2, 4, b'R03')))
rgb.save('progressive.jpg', progressive=True)
rgb.save('profile.jpg', icc_profile=bytes(range(256)) * 600)
)");
  Bytes file = ReadBytes(folder / "adobe.jpg");
  EXPECT_EQ(Decode(file).color.transfer, GammaTransfer(2.19921875));
  EXPECT_EQ(Decode(file).color.chromaticities.value().green, (Xy{0.21, 0.71}));
  EXPECT_EQ(DecodeFile(folder / "profile.jpg").color.icc.size(), 256U * 600);
  ExpectTruncationsRefused(file, file.size());
  file.erase(file.end() - 200, file.end() - 2);
  EXPECT_THAT(DecodeError(file), HasSubstr("premature end of data"));
  file = ReadBytes(folder / "progressive.jpg");
  ExpectTruncationsRefused(file, file.size());
}

// A reader that runs `script` the first time that it starts, and is the real one from then on.
fs::path WriteReader(const TempDir& folder, std::string_view script) {
  MakeLink(FindReader("lintex-read"), folder / "real");
  fs::path program = folder.Write("reader", fmt::format(R"(#!/bin/sh
cd "${{0%/*}}"
printf x >>starts
[ -e started ] && exec ./real
: >started
{}
)",
                                                        script));
  fs::permissions(program, fs::perms::owner_all);
  return program;
}

// One texel, losslessly.
ReadRequest WebpRequest() {
  static constexpr uint8_t kFile[] = {'R',  'I', 'F', 'F', 22,   0,    0,    0,    'W', 'E',
                                      'B',  'P', 'V', 'P', '8',  'L',  10,   0,    0,   0,
                                      0x2F, 0,   0,   0,   0x10, 0x88, 0x88, 0x08, 0,   0};
  return {FileType::kWebp, kFile};
}

// The line of a script that greets lintex as a reader with these sources does.
std::string Greet(std::string_view digest = SourceDigest()) {
  return fmt::format(R"(printf '\{:o}\0\0\0\0\0\0\0%s' {} >&0; )", digest.size(), digest);
}

TEST(Readers, OneThatCannotStartDoesNotBlameTheFile) {
  const std::pair<std::string, std::string> cases[] = {{"exit 127", "exit code 127"},
                                                       {Greet("0123"), "another build"}};
  for (const auto& [script, cause] : cases) {
    const TempDir folder;
    ReaderPool pool(WriteReader(folder, script));
    EXPECT_THAT(ErrorOf([&] { pool.Read(WebpRequest()); }),
                testing::AllOf(HasSubstr("cannot start " + ToUtf8(folder / "reader")), HasSubstr(cause),
                               testing::Not(HasSubstr("corrupt"))));
  }
}

TEST(Readers, ACrashFailsOneFileAndTheNextReaderIsKept) {
  const TempDir folder;
  ReaderPool pool(WriteReader(folder, Greet() + "ulimit -c 0; kill -ABRT $$"));
  EXPECT_THAT(ErrorOf([&] { pool.Read(WebpRequest()); }), HasSubstr("the WebP decoder stopped (aborted)"));
  for (int i = 0; i < 3; ++i) EXPECT_EQ(pool.Read(WebpRequest()).shape.width, 1);
  EXPECT_EQ(ReadText(folder / "starts"), "xx");
}

TEST(Readers, AHangIsGivenUpOn) {
  const TempDir folder;
  ReaderPool pool(WriteReader(folder, Greet() + "exec sleep 600"), 200ms);
  EXPECT_THAT(ErrorOf([&] { pool.Read(WebpRequest()); }), HasSubstr("gave no answer in 0.2 s"));
}

TEST(Readers, ServeSeveralThreads) {
  ReaderPool pool(FindReader("lintex-read"));
  std::array<std::jthread, 3> threads;
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (int i = 0; i < 20; ++i) EXPECT_EQ(pool.Read(WebpRequest()).file_type, FileType::kWebp);
    });
  }
}

TEST(Readers, AMissingOneIsNamed) {
  EXPECT_THAT(ErrorOf([] { FindReader("absent"); }), HasSubstr("libexec/lintex/absent"));
}

}  // namespace
}  // namespace lintex::test
