// EXR, TIFF, HDR and TGA output.
#include <tbb/task_arena.h>

#include <random>

#include "codecs/codec_support.h"
#include "codecs/exr.h"
#include "codecs/hdr.h"
#include "codecs/tga.h"
#include "codecs/tiff.h"
#include "color/icc.h"

namespace lintex::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Writer {
  const char* extension;
  Bytes (*encode)(const Texture&);
  std::vector<Format> formats;
};

std::vector<Writer> LosslessWriters() {
  return {{".exr", EncodeExr, {Format::kF16, Format::kF32}},
          {".tif", EncodeTiff, {Format::kU8, Format::kU16, Format::kF16, Format::kF32}},
          {".tga", EncodeTga, {Format::kU8}}};
}

SampleType TypeOf(const TextureInfo& info) { return InfoOf(info.format).sample.value(); }

// Runs of equal texels among noise.
Texture MakeTexture(const TextureInfo& info) {
  Texture texture(info);
  std::mt19937 random(7);
  for (Buffer& level : texture.levels) {
    for (size_t at = 0; at < level.size(); at += SampleBytes(TypeOf(info))) {
      const float noise = static_cast<float>(random() % 100000) / 99999;
      StoreSample(level.data() + at, TypeOf(info), at / 200 % 2 == 0 ? noise : 0.25F);
    }
  }
  return texture;
}

Image LevelOf(const Texture& texture, int level = 0) {
  const Shape shape = texture.info.shape.AtLevel(level);
  Image image(shape.width, shape.height, {TypeOf(texture.info), texture.info.channels});
  std::ranges::copy(texture.levels[level].view(), image.Row(0));
  return image;
}

TEST(Writers, OpenImageIoAndWeReadBackEveryLayout) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  std::vector<fs::path> files;
  std::vector<Image> written;
  for (const Writer& writer : LosslessWriters()) {
    for (const Format format : writer.formats) {
      for (const int channels : {1, 3, 4}) {
        for (const Shape& shape : {Shape{1, 1}, Shape{131, 70}}) {
          const Texture texture = MakeTexture({.format = format, .channels = channels, .shape = shape});
          const std::string name =
              fmt::format("{}-{}-{}{}", Name(format), channels, shape.width, writer.extension);
          files.push_back(folder.Write(name, writer.encode(texture)));
          written.push_back(LevelOf(texture));
        }
      }
    }
  }
  const std::vector<Image> theirs = DecodeWithOiiotool(files);
  for (size_t i = 0; i < files.size(); ++i) {
    EXPECT_LT(LargestDifference(theirs[i], written[i]), 1e-6) << files[i];
    const Image ours = DecodeFile(files[i]).pixels;
    EXPECT_EQ(ours.layout(), written[i].layout()) << files[i];
    EXPECT_EQ(LargestDifference(ours, written[i]), 0) << files[i];
  }
}

TEST(Writers, PillowAndFfmpegReadEightBitFiles) {
  REQUIRE_PYTHON();
  REQUIRE_TOOL("ffmpeg");
  const TempDir folder;
  const Texture texture =
      MakeTexture({.shape = {131, 70}, .transfer = kSrgb, .primaries = Primaries::kBt709});
  const std::vector<fs::path> files = {folder.Write("a.tif", EncodeTiff(texture)),
                                       folder.Write("a.tga", EncodeTga(texture))};
  for (const auto decode : {DecodeWithPillow, DecodeWithFfmpeg}) {
    for (const Image& image : decode(files)) EXPECT_EQ(LargestDifference(image, LevelOf(texture)), 0);
  }
}

TEST(Writers, FilesSayWhatTheyHold) {
  const Transfer transfers[] = {kLinear, kSrgb, GammaTransfer(2.2), GammaTransfer(1 / 0.45), {Curve::kPq}};
  const AlphaMode alphas[] = {AlphaMode::kStraight, AlphaMode::kPremultiplied, AlphaMode::kChannel,
                              AlphaMode::kNone};
  for (const Writer& writer : LosslessWriters()) {
    for (size_t i = 0; i < 20; ++i) {
      const TextureInfo info{.format = writer.formats[0],
                             .transfer = transfers[i % 5],
                             .paper_white = 100.5,
                             .primaries = static_cast<Primaries>(i / 5),
                             .alpha = alphas[i % 4]};
      const SourceImage source = Decode(writer.encode(MakeTexture(info)), writer.extension);
      SCOPED_TRACE(fmt::format("{} {}", writer.extension, i));
      EXPECT_EQ(source.color.transfer, info.transfer);
      EXPECT_EQ(source.color.chromaticities, ChromaticitiesOf(info.primaries.value()));
      EXPECT_EQ(source.color.paper_white,
                info.transfer.curve == Curve::kPq ? std::optional(100.5) : std::nullopt);
      EXPECT_TRUE(source.color.trusted);
      EXPECT_EQ(source.alpha, info.alpha);
    }
    const Bytes ui = writer.encode(MakeTexture({.format = writer.formats[0], .role = Role::kUi}));
    EXPECT_EQ(Decode(ui, writer.extension).color.transfer, std::nullopt);
  }
}

TEST(Writers, TheContainersOwnFieldsSayItToo) {
  const auto without_label = [](Bytes file, const char* extension) {
    for (size_t at = 0; (at = AsText(file).find("lintex alpha=")) < file.size();) file[at] = 'x';
    return Decode(file, extension);
  };
  TextureInfo info{.transfer = kSrgb, .primaries = Primaries::kP3, .alpha = AlphaMode::kPremultiplied};
  const SourceImage tiff = without_label(EncodeTiff(MakeTexture(info)), ".tif");
  EXPECT_EQ(InterpretIcc(tiff.color.icc).transfer, kSrgb);
  EXPECT_EQ(InterpretIcc(tiff.color.icc).chromaticities, ChromaticitiesOf(Primaries::kP3));
  EXPECT_EQ(tiff.alpha, AlphaMode::kPremultiplied);
  const SourceImage tga = without_label(EncodeTga(MakeTexture(info)), ".tga");
  EXPECT_EQ(tga.color.transfer, kSrgb);
  EXPECT_EQ(tga.alpha, AlphaMode::kPremultiplied);

  info = {.format = Format::kF32, .channels = 3, .primaries = Primaries::kAcesCg};
  for (const auto encode : {EncodeExr, EncodeHdr}) {
    EXPECT_EQ(without_label(encode(MakeTexture(info)), "").color.chromaticities,
              ChromaticitiesOf(Primaries::kAcesCg));
  }
}

TEST(Writers, HdrRoundsToNearest) {
  Texture texture({.format = Format::kF32, .channels = 3, .shape = {3, 1}});
  // Beside a largest channel in 0.5..1 the step is 1/256, and beside one that rounds up to 1 it is 1/128.
  const float values[] = {200.7F / 256, 10.4F / 256, 0.6F / 256, 255.6F / 256, 2.8F / 256, 0, 0, 0, 0};
  std::memcpy(texture.levels[0].data(), values, sizeof(values));
  EXPECT_THAT(Samples(Decode(EncodeHdr(texture)).pixels),
              ElementsAre(201.0 / 256, 10.0 / 256, 1.0 / 256, 1, 1.0 / 128, 0, 0, 0, 0));
}

TEST(Writers, OpenImageIoReadsHdr) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  const Texture texture = MakeTexture(
      {.format = Format::kF32, .channels = 3, .shape = {131, 70}, .primaries = Primaries::kBt709});
  const fs::path file = folder.Write("a.hdr", EncodeHdr(texture));
  const std::vector<Image> theirs = DecodeWithOiiotool({file});
  EXPECT_LE(LargestDifference(theirs[0], LevelOf(texture)), 1.0 / 256);
  EXPECT_EQ(LargestDifference(theirs[0], DecodeFile(file).pixels), 0);
}

TEST(Writers, MipChainsAreTexturesToOpenImageIo) {
  REQUIRE_TOOL("oiiotool");
  const TempDir folder;
  const Texture texture =
      MakeTexture({.format = Format::kF16, .shape = {131, 70}, .levels = 8, .wrap = Wrap::kRepeat});
  folder.Write("a.exr", EncodeExr(texture));
  folder.Write("a.tif", EncodeTiff(texture));
  std::vector<std::string> command = {"oiiotool", "--no-autopremult", "-a", "--info", "-v"};
  for (const char* type : {"exr", "tif"}) {
    for (int level = 0; level < 8; ++level) {
      command.insert(command.end(), {fmt::format("a.{}", type), "--selectmip", std::to_string(level), "-o",
                                     fmt::format("{}-{}.exr", type, level)});
    }
  }
  const std::string info = RunOrFail(folder, command);
  for (const std::string& part : {info.substr(0, info.find("a.tif")), info.substr(info.find("a.tif"))}) {
    EXPECT_THAT(part, HasSubstr("131x70 65x35 32x17 16x8 8x4 4x2 2x1 1x1"));
    EXPECT_THAT(part, HasSubstr("tile size: 64 x 64"));
    EXPECT_THAT(part, HasSubstr("textureformat: \"Plain Texture\""));
    EXPECT_THAT(part, HasSubstr("wrapmodes: \"periodic,periodic\""));
  }
  for (const char* type : {"exr", "tif"}) {
    for (int level = 0; level < 8; ++level) {
      const Image theirs = DecodeFile(folder / fmt::format("{}-{}.exr", type, level)).pixels;
      EXPECT_EQ(LargestDifference(theirs, LevelOf(texture, level)), 0) << type << " level " << level;
    }
    const SourceImage ours = DecodeFile(folder / fmt::format("a.{}", type));
    EXPECT_EQ(LargestDifference(ours.pixels, LevelOf(texture)), 0);
    EXPECT_THAT(ours.findings, testing::IsEmpty());
  }
}

TEST(Writers, ExrRefusesPartOfAChain) {
  const Texture texture = MakeTexture({.format = Format::kF16, .shape = {8, 8}, .levels = 2});
  EXPECT_THAT(ErrorOf([&] { EncodeExr(texture); }), HasSubstr("--mips"));
}

TEST(Writers, ThreadsDoNotChangeTheBytes) {
  const Texture texture = MakeTexture({.format = Format::kF16, .shape = {40, 900}});
  for (const auto encode : {EncodeExr, EncodeTiff}) {
    const auto on = [&](int threads) {
      return tbb::task_arena(threads).execute([&] { return encode(texture); });
    };
    EXPECT_EQ(on(1), on(tbb::task_arena::automatic));
  }
}

}  // namespace
}  // namespace lintex::test
