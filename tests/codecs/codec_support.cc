#include "codecs/codec_support.h"

#include <cmath>
#include "helper/reader_programs.h"

namespace lintex::test {
namespace {

Image ImageOf(int width, int height, PixelLayout layout, ByteView texels) {
  Image image(width, height, layout);
  std::ranges::copy(Slice(texels, 0, image.stride() * height), image.Row(0));
  return image;
}

}  // namespace

SourceImage Decode(ByteView bytes, std::string_view extension) {
  return DecodeImage(bytes, extension, {.helper = &ReaderPrograms()});
}

SourceImage DecodeFile(const fs::path& path) { return Decode(ReadBytes(path), LowerExtension(path)); }

std::string DecodeError(ByteView bytes, std::string_view extension) {
  return ErrorOf([&] { Decode(bytes, extension); });
}

std::vector<double> Samples(const Image& image) {
  const SampleType type = image.layout().type;
  std::vector<double> samples;
  for (int y = 0; y < image.height(); ++y) {
    for (const uint8_t* at = image.Row(y); at < image.Row(y) + image.row_bytes(); at += SampleBytes(type)) {
      const double value = LoadSample(at, type);
      samples.push_back(IsFloat(type) ? value : std::round(value * (type == SampleType::kU8 ? 255 : 65535)));
    }
  }
  return samples;
}

std::vector<std::string> FindingCodes(const SourceImage& source) {
  std::vector<std::string> codes;
  codes.reserve(source.findings.size());
  for (const Finding& finding : source.findings) codes.push_back(finding.code);
  return codes;
}

std::string RunOrFail(const TempDir& folder, const std::vector<std::string>& command) {
  const RunResult run = RunTool(folder.path(), command);
  EXPECT_EQ(run.exit_code, 0) << command[0] << ": " << run.err;
  return run.out;
}

void RunOiiotool(const TempDir& folder, std::string_view words) {
  std::vector<std::string> command = {"oiiotool", "--no-autopremult"};
  for (const std::string_view word : Split(words, ' ')) command.emplace_back(word);
  RunOrFail(folder, command);
}

std::string RunPython(const TempDir& folder, std::string_view program) {
  return RunOrFail(folder, {Python(), "-c", std::string(program)});
}

std::vector<Image> DecodeWithPillow(const std::vector<fs::path>& files) {
  const TempDir folder;
  std::vector<std::string> command = {Python(), "-c", R"(
import struct, sys
from PIL import Image
for number, path in enumerate(sys.argv[1:]):
    image = Image.open(path).convert('RGBA')
    open(str(number), 'wb').write(struct.pack('<2i', *image.size) + image.tobytes())
)"};
  for (const fs::path& file : files) command.push_back(ToUtf8(file));
  RunOrFail(folder, command);
  std::vector<Image> images;
  for (size_t i = 0; i < files.size(); ++i) {
    const Bytes dump = ReadBytes(folder / std::to_string(i));
    images.push_back(
        ImageOf(ReadLittle<int>(dump, 0), ReadLittle<int>(dump, 4), {}, ByteView(dump).subspan(8)));
  }
  return images;
}

// The pixels come back as uncompressed float TIFF, which Pillow vouches for in OtherFormats.PlainFloatTiff.
std::vector<Image> DecodeWithOiiotool(const std::vector<fs::path>& files) {
  const TempDir folder;
  std::vector<std::string> command = {"oiiotool", "--no-autopremult", "--scanline"};
  for (size_t i = 0; i < files.size(); ++i) {
    command.insert(command.end(), {"-i:type=float:now=1", ToUtf8(files[i]), "--croptofull", "--origin",
                                   "+0+0", "--fullpixels", "--eraseattrib", ".*", "--compression", "none",
                                   "-o:type=float", fmt::format("{}.tif", i)});
  }
  RunOrFail(folder, command);
  std::vector<Image> images;
  for (size_t i = 0; i < files.size(); ++i)
    images.push_back(DecodeFile(folder / fmt::format("{}.tif", i)).pixels);
  return images;
}

std::vector<Image> DecodeWithFfmpeg(const std::vector<fs::path>& files) {
  const TempDir folder;
  std::vector<std::string> command = {"ffmpeg", "-v", "error"};
  for (const fs::path& file : files) command.insert(command.end(), {"-i", ToUtf8(file)});
  std::vector<fs::path> outputs;
  for (size_t i = 0; i < files.size(); ++i) {
    outputs.push_back(folder / fmt::format("{}.png", i));
    command.insert(command.end(), {"-map", std::to_string(i), "-pix_fmt", "rgba", ToUtf8(outputs.back())});
  }
  RunOrFail(folder, command);
  return DecodeWithPillow(outputs);
}

void ExpectTruncationsRefused(ByteView file, size_t needed, std::string_view extension, size_t step) {
  EXPECT_EQ(DecodeError(file, extension), "");
  for (size_t size = 0; size < needed; size += step) {
    const Bytes prefix(file.data(), file.data() + size);  // A copy, so that ASan sees a read past its end.
    EstimateDecodedSize(prefix, extension);
    ASSERT_NE(DecodeError(prefix, extension), "") << "cut to " << size << " bytes";
  }
}

}  // namespace lintex::test
