// Other programs on KTX 1 and .astc files: ours, and theirs.
#include <gmock/gmock.h>

#include <random>

#include "blocks/compress.h"
#include "codecs/astc_file.h"
#include "codecs/png.h"
#include "containers/ktx_support.h"
#include "support/images.h"
#include "support/run.h"

namespace lintex::test {
namespace {

// Mesa interpolates blocks with less precision than lintex, approximates the sRGB curve, and widens small
// fields in its own way.
double ToleranceOfOpenGl(const TexelFormat& format) {
  if (format.is_float()) return 0;
  if (format.bits() > 8 && !format.is_block()) return 0.51 / 65535;
  return (format.is_block() ? 2.51 : 0.51) / (format.is_signed() ? 127 : 255);
}

void UndoSrgbSampling(Image& image) {
  for (int i = 0; i < image.width() * image.height(); ++i) {
    Rgba texel = image.At(i % image.width(), i / image.width());
    for (int c = 0; c < 3; ++c) texel[c] = static_cast<float>(LightToSrgb(texel[c]));
    image.Set(i % image.width(), i / image.width(), texel);
  }
}

void ExpectSameAsOpenGl(const std::vector<Bytes>& files) {
  const TempDir dir;
  std::vector<std::string> command = {Python(), ToUtf8(SourceDir() / "tests/containers/sample_ktx.py")};
  for (const Bytes& file : files)
    command.push_back(ToUtf8(dir.Write(fmt::format("{}.ktx", command.size() - 2), file)));
  const RunResult run = RunTool(dir.path(), command);
  REQUIRE_PRESENT(
      run.err.find("no OpenGL") == std::string::npos && run.err.find("libEGL.so.1") == std::string::npos,
      "Mesa's OpenGL");
  ASSERT_EQ(run.exit_code, 0) << run.err;
  for (size_t i = 0; i < files.size(); ++i) {
    const SourceImage ours = DecodeKtx(files[i], {.stored_mips = true});
    const TexelFormat& format = ours.stored_format.value();
    SCOPED_TRACE(fmt::format("{}.ktx: {}, {} pictures", i, format.Name(), ours.shape.pictures()));
    const Bytes values = ReadBytes(dir / fmt::format("{}.ktx.rgba", i));
    size_t at = 0;
    for (int level = 0; level < ours.stored_levels; ++level) {
      const Image& own = LevelOf(ours, level);
      Image theirs(own.width(), own.height(), {SampleType::kF32, 4});
      const ByteView stored = Slice(values, at, theirs.row_bytes() * theirs.height());
      std::ranges::copy(stored, theirs.Row(0));
      at += stored.size();
      if (format.is_srgb()) UndoSrgbSampling(theirs);
      EXPECT_LE(LargestDifference(own, theirs, own.layout().channels < 3 ? 1 : 4), ToleranceOfOpenGl(format))
          << level;
    }
    EXPECT_EQ(at, values.size());
  }
}

TEST(KtxPeers, OpenGlLoadsEveryFormatAndShapeThatWeWrite) {
  REQUIRE_PYTHON();
  const Shape shapes[] = {{13, 6},
                          {13, 6},  // In sRGB.
                          {.width = 5, .height = 5, .faces = 6},
                          {.width = 3, .height = 3, .faces = 6, .layers = 2, .is_array = true},
                          {.width = 5, .height = 3, .layers = 3, .is_array = true},
                          {.width = 5, .height = 7, .depth = 4, .dimensions = Dimensions::k3d}};
  std::vector<Bytes> files;
  for (const FormatInfo& format : AllFormats()) {
    // Mesa has no HDR ASTC.
    if (!format.IsIn(Api::kOpenGl) || (format.is_astc() && format.texel.is_float())) continue;
    for (size_t i = 0; i < (format.texel.is_bc() ? 5 : format.is_block() ? 2 : 6); ++i) {
      if (i == 1 && !format.has_srgb_twin) continue;
      TextureInfo info = {.format = format.is_block() ? PlainFormatFor(format.format) : format.format,
                          .shape = shapes[i],
                          .levels = shapes[i].FullChainLevels(),
                          .transfer = i == 1 ? kSrgb : kLinear};
      if (format.sample) info.channels = std::array{1, 4, 1, 2, 4, 1}[i];
      Texture texture = NoiseTexture(info);
      if (format.is_block()) texture = Compress(texture, {format.format, Quality::kFast}).texture;
      files.push_back(EncodeKtx(texture));
    }
  }
  ExpectSameAsOpenGl(files);
}

TEST(KtxPeers, OpenGlReadsOldAndPackedTexelsAsWeDo) {
  REQUIRE_PYTHON();
  struct Case {
    uint32_t type, format, internal_format, texel_bytes;
  };
  // Where the file's fields are not bytes, the internal format is wide enough to keep them.
  constexpr uint32_t kRgb16 = 0x8054, kRgba16 = 0x805B, kBgra = 0x80E1;
  const Case cases[] = {{kGlByteType, kGlRgbList, kGlRgbList, 3},
                        {kGlByteType, kGlRgbaList, 4, 4},
                        {kGlByteType, 0x80E0, 0x8C41, 3},
                        {kGlByteType, kBgra, 0x8C42, 4},
                        {kGlByteType, 0x1909, 0x1909, 1},
                        {kGlByteType, 0x190A, 0x8045, 2},
                        {kGlByteType, 0x1909, 0x8C47, 1},
                        {0x1403, 0x1909, 0x8042, 2},
                        {0x1403, kGlRgbList, kRgb16, 6},
                        {0x1400, 0x8227, 0x8F95, 2},
                        {0x1402, kGlRgbaList, 0x8F9B, 8},
                        {0x8032, kGlRgbList, kRgb16, 1},
                        {0x8362, kGlRgbList, kRgb16, 1},
                        {0x8363, kGlRgbList, kRgb16, 2},
                        {0x8364, kGlRgbList, kRgb16, 2},
                        {0x8033, kGlRgbaList, kRgba16, 2},
                        {0x8365, kBgra, kRgba16, 2},
                        {0x8034, kGlRgbaList, kRgba16, 2},
                        {0x8366, kBgra, kRgba16, 2},
                        {0x8035, kGlRgbaList, 0x8058, 4},
                        {0x8367, kBgra, 0x8058, 4},
                        {0x8036, kGlRgbaList, 0x8814, 4},
                        {0x8368, kBgra, 0x8814, 4}};
  std::mt19937 random(1);
  std::vector<Bytes> files;
  for (const auto& [type, format, internal_format, texel_bytes] : cases) {
    Bytes level(size_t{3} * RoundUp(5 * texel_bytes, 4U));
    for (uint8_t& byte : level) byte = static_cast<uint8_t>(random());
    files.push_back(KtxFields{type, format, internal_format, 5, 3}.With(level));
  }
  ExpectSameAsOpenGl(files);
}

TEST(KtxPeers, AstcencReadsOurFilesAndWeReadItsOwn) {
  REQUIRE_TOOL("astcenc");
  const TempDir dir;
  const auto astcenc = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "astcenc");
    arguments.insert(arguments.end(), {"-j", "1"});
    const RunResult run = RunTool(dir.path(), arguments);
    EXPECT_EQ(run.exit_code, 0) << run.out << run.err;
  };
  const auto expect_same = [&](const char* mode, const std::string& compressed, const std::string& plain) {
    astcenc({mode, compressed, plain});
    EXPECT_LE(LargestDifference(LoadImage(dir / compressed).pixels, LoadImage(dir / plain).pixels, 3),
              1.001 / 255)
        << compressed;
  };
  const Texture ours =
      Compress(NoiseTexture({.shape = {25, 13}}), {Format::kAstc8x5, Quality::kFast}).texture;
  dir.Write("ours.astc", EncodeAstcFile(ours));
  dir.Write("ours.ktx", EncodeKtx(ours));
  expect_same("-dl", "ours.astc", "a.png");
  expect_same("-dl", "ours.ktx", "b.png");

  dir.Write("source.png", EncodePng(NoiseImage(25, 13, {SampleType::kU8, 4}, 1)));
  astcenc({"-cs", "source.png", "theirs.ktx", "6x6", "-fastest"});
  expect_same("-ds", "theirs.ktx", "c.png");
  astcenc({"-ch", "source.png", "hdr.astc", "5x4", "-fastest"});
  expect_same("-dh", "hdr.astc", "halves.ktx");
  EXPECT_EQ(LoadImage(dir / "hdr.astc").stored_format->Name(), "ASTC_5x4_SFLOAT");
}

TEST(KtxPeers, ThreeFindsEveryLevel) {
  REQUIRE_TOOL("node");
  REQUIRE_PRESENT(fs::exists(SourceDir() / "tests/node_modules/three"), "three.js");
  const TempDir dir;
  const Texture texture = NoiseTexture({.format = Format::kBc1, .shape = {12, 4}, .levels = 4});
  const RunResult run = RunTool(SourceDir() / "tests", {"node", "--input-type=module", "-e", R"(
      import {readFileSync} from 'node:fs';
      import {KTXLoader} from 'three/examples/jsm/loaders/KTXLoader.js';
      const buffer = new Uint8Array(readFileSync(process.argv[1])).buffer;
      const {mipmaps, format} = new KTXLoader().parse(buffer, true);
      process.stdout.write(format + ' ' + mipmaps.map((one) => Buffer.from(one.data).toString('hex')).join(''));)",
                                                        ToUtf8(dir.Write("a.ktx", EncodeKtx(texture)))});
  std::string expected = "33776 ";
  for (const Buffer& level : texture.levels) {
    for (const uint8_t byte : level.view()) expected += fmt::format("{:02x}", byte);
  }
  EXPECT_EQ(run.out, expected) << run.err;
}

}  // namespace
}  // namespace lintex::test
