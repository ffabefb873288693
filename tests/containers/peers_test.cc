// Other programs' decoders, on our files and on public ones. tests/gpu/ does the same with a Vulkan driver.
#include <gmock/gmock.h>

#include "blocks/compress.h"
#include "helper/reader_programs.h"
#include "support/run.h"
#include "support/textures.h"

namespace lintex::test {
namespace {

constexpr double kCode = 1.001 / 255;

// The first picture.
Image DecodeWithFfmpeg(const fs::path& path, const Shape& shape) {
  const TempDir dir;
  const RunResult run = RunTool(dir.path(), {"ffmpeg", "-v", "error", "-f", "dds_pipe", "-i", ToUtf8(path),
                                             "-frames:v", "1", "-f", "rawvideo", "-pix_fmt", "rgba", "-"});
  Image image(shape.width, shape.height, {SampleType::kU8, 4});
  if (run.out.size() != image.row_bytes() * shape.height) Fail("FFmpeg cannot read it: {}", run.err);
  std::copy(run.out.begin(), run.out.end(), image.Row(0));
  return image;
}

Image FirstPicture(const SourceImage& source) {
  Image picture(source.shape.width, source.shape.height, source.pixels.layout());
  std::copy_n(source.pixels.Row(0), picture.row_bytes() * picture.height(), picture.Row(0));
  return picture;
}

TEST(Peers, PillowReadsOurDds) {
  REQUIRE_PYTHON();
  const TempDir dir;
  std::vector<std::string> command = {Python(), "-c",
                                      "import sys\nfrom PIL import Image\nfor name in sys.argv[1:]: "
                                      "Image.open(name).convert('RGBA').save(name + '.png')"};
  const auto add = [&](const Texture& texture, DdsHeader header) {
    command.push_back(ToUtf8(dir.Write(fmt::format("{}.dds", command.size()), DdsFile(texture, header))));
  };
  const Texture plain = NoiseTexture({.shape = {13, 6}, .levels = 4, .transfer = kSrgb});
  add(plain, DdsHeader::kDx10);
  add(NoiseTexture({.channels = 1, .shape = {13, 6}}), DdsHeader::kLegacy);
  for (const Format format : {Format::kBc1, Format::kBc3, Format::kBc4, Format::kBc5, Format::kBc7}) {
    add(Compress(plain, {.format = format}).texture, DdsHeader::kLegacy);
  }
  const RunResult run = RunTool(dir.path(), command);
  ASSERT_EQ(run.exit_code, 0) << run.err;
  for (const std::string& name : std::span(command).subspan(3)) {
    const SourceImage ours = DecodeDds(ReadBytes(name), {});
    EXPECT_EQ(LargestDifference(ours.pixels, DecodeImage(ReadBytes(name + ".png"), ".png", {}).pixels), 0)
        << ours.stored_format->Name();
  }
}

TEST(Peers, FfmpegReadsOurDds) {
  REQUIRE_TOOL("ffmpeg");
  const TempDir dir;
  const Texture texture = NoiseTexture({.shape = {13, 6}, .levels = 4});
  const fs::path path = dir.Write("a.dds", DdsFile(texture, DdsHeader::kLegacy));
  EXPECT_EQ(LargestDifference(LevelImage(texture), DecodeWithFfmpeg(path, texture.info.shape)), 0);
}

// The files that a graphics API cannot take as they are: those with masks, and the variants of BC3.
TEST(Peers, OpenImageIoAgreesOnPublicLegacyFiles) {
  REQUIRE_TOOL("oiiotool");
  REQUIRE_SHARED_DATA();
  const TempDir dir;
  const fs::path folder = SharedData("formats/dds");
  std::vector<std::string> names, command = {"oiiotool", "--no-autopremult"};
  for (const std::string& name : FilesBelow(folder)) {
    const Bytes file = ReadBytes(folder / name);
    if (file[84] != 0 && file[83] != 0x80) continue;
    // It shows a lone alpha as gray, and has layouts of its own for cubes and volumes.
    if (name == "dds_a8.dds" || DecodeDds(file, {}).shape.pictures() > 1) continue;
    names.push_back(name);
    command.insert(command.end(), {ToUtf8(folder / name), "-o", name + ".tif"});
  }
  const RunResult run = RunTool(dir.path(), command);
  ASSERT_EQ(run.exit_code, 0) << run.err;
  EXPECT_GE(names.size(), 17);
  for (const std::string& name : names) {
    const Image theirs =
        DecodeImage(ReadBytes(dir / (name + ".tif")), ".tif", {.helper = &ReaderPrograms()}).pixels;
    // Rebuilding Z magnifies a code of difference in X or Y.
    EXPECT_LE(LargestDifference(DecodeDds(ReadBytes(folder / name), {}).pixels, theirs),
              name == "dds_bc3nm.dds" ? 3 * kCode : kCode)
        << name;
  }
}

TEST(Peers, FfmpegAgreesOnTheOtherPublicLegacyFiles) {
  REQUIRE_TOOL("ffmpeg");
  REQUIRE_SHARED_DATA();
  for (const char* name :
       {"dds_bc3ycocg.dds", "testcube8888mip.dds", "testvol888x.dds", "Pretoria Gardens DX9.dds"}) {
    const fs::path path = SharedData("formats/dds") / name;
    const SourceImage ours = DecodeDds(ReadBytes(path), {});
    EXPECT_LE(LargestDifference(DecodeWithFfmpeg(path, ours.shape), FirstPicture(ours)), kCode) << name;
  }
}

TEST(PublicContainers, ConvertWithTheirShape) {
  REQUIRE_SHARED_DATA();
  const TempDir dir;
  for (const char* kind : {"dds", "ktx2"}) {
    const fs::path folder = SharedData("formats") / kind;
    const RunResult run = RunLintex(dir, {"convert", ToUtf8(folder), "-o", kind, "--quiet"});
    EXPECT_EQ(run.exit_code, 0) << run.err;
    for (const std::string& name : FilesBelow(folder)) {
      const fs::path output = (dir / kind / name).replace_extension(".ktx2");
      EXPECT_EQ(DecodeKtx2(ReadBytes(output), {}).shape, DecodeImage(ReadBytes(folder / name), "", {}).shape)
          << name;
    }
  }
}

// One file for each format, count of channels and curve that lintex writes, and some for shapes and keys.
std::vector<TextureInfo> EveryKindOfKtx2() {
  std::vector<TextureInfo> kinds;
  for (const FormatInfo& format : AllFormats()) {
    if (!format.IsIn(Api::kVulkan) || format.is_basis()) continue;  // tests/web has those.
    for (const int channels : format.sample ? std::vector{1, 2, 4} : std::vector{4}) {
      TextureInfo info{
          .format = format.format, .channels = channels, .shape = {13, 6}, .levels = 4, .role = Role::kData};
      kinds.push_back(info);
      info.role = Role::kColor;
      info.primaries = Primaries::kBt2020;
      for (const Transfer transfer : {kSrgb, Transfer{Curve::kPq}, GammaTransfer(2.2)}) {
        info.transfer = transfer;
        kinds.push_back(info);
      }
    }
  }
  for (const Shape& shape : {Shape{.width = 4, .height = 4, .faces = 6, .layers = 2, .is_array = true},
                             Shape{.width = 5, .height = 3, .depth = 4, .dimensions = Dimensions::k3d},
                             Shape{.width = 5, .dimensions = Dimensions::k1d}}) {
    for (const Format format : {Format::kF16, Format::kBc7})
      kinds.push_back({.format = format,
                       .shape = shape,
                       .levels = 3,
                       .role = Role::kUi,
                       .alpha = AlphaMode::kPremultiplied});
  }
  return kinds;
}

TEST(Peers, KhronosValidatesEveryKindOfKtx2) {
  const TempDir dir;
  // No package has it. Version 4 judges the LINEAR qualifier by an older rule.
  if (!HasTool("ktx") || RunTool(dir.path(), {"ktx", "--version"}).out.find("v4.") != std::string::npos)
    GTEST_SKIP() << "needs the ktx program of KTX-Software 5";
  for (const TextureInfo& info : EveryKindOfKtx2()) {
    const Texture texture = NoiseTexture(info);
    dir.Write("a.ktx2", info.transfer == kLinear ? EncodeKtx2Zstd(texture) : Ktx2File(texture));
    const RunResult run = RunTool(dir.path(), {"ktx", "validate", "a.ktx2"});
    EXPECT_EQ(run.exit_code, 0) << Name(info.format) << " " << TransferName(info.transfer) << "\n"
                                << run.out << run.err;
  }
}

TEST(Peers, AstcencDecodesEveryLevelAsWeDo) {
  REQUIRE_TOOL("astcenc");
  const TempDir dir;
  for (const FormatInfo& format : AllFormats()) {
    if (!format.is_astc() || format.texel.is_float()) continue;
    const bool is_srgb = format.block_width == format.block_height;
    const Texture plain =
        NoiseTexture({.shape = {25, 13}, .levels = 2, .transfer = is_srgb ? kSrgb : kLinear});
    const Texture texture = Compress(plain, {format.format, Quality::kFast}).texture;
    const std::vector<Image> ours = DecodeLevels(Ktx2File(texture));
    for (int level = 0; level < 2; ++level) {
      Bytes file = {0x13, 0xAB, 0xA1, 0x5C};
      for (const int value :
           {format.block_width, format.block_height, 1, 25 >> level, 0, 0, 13 >> level, 0, 0, 1, 0, 0})
        file.push_back(static_cast<uint8_t>(value));
      Append(file, texture.levels[level].view());
      dir.Write("a.astc", file);
      const RunResult run =
          RunTool(dir.path(), {"astcenc", is_srgb ? "-ds" : "-dl", "a.astc", "a.png", "-j", "1"});
      ASSERT_EQ(run.exit_code, 0) << run.out;
      EXPECT_EQ(LargestDifference(ours[level], DecodeImage(ReadBytes(dir / "a.png"), ".png", {}).pixels), 0)
          << format.name;
    }
  }
}

}  // namespace
}  // namespace lintex::test
