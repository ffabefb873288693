#include "helper/reader_programs.h"

#include "base/text.h"
#include "base/version.h"
#include "codecs/helper_formats.h"
#include "helper/reader_pool.h"
#include "os/paths.h"

namespace lintex {
namespace {

class ProgramHelper : public Helper {
 public:
  SourceImage Decode(FileType type, ByteView bytes, const DecodeOptions& options) const override;
  Buffer EncodeWebp(const WebpSettings& settings, ByteView texels) const override;
  std::vector<OcioSpace> ListOcioSpaces(const fs::path& config) const override;
  std::vector<fs::path> ListOcioFiles(const fs::path& config) const override;
  std::string OcioSpaceOfFile(const fs::path& config, const fs::path& file) const override;
  Image ConvertWithOcio(const Image& image, const OcioConversion& conversion) const override;
};

ReaderPool& CommonFormatsPool() {
  static ReaderPool pool(FindReader("lintex-read"));
  return pool;
}

Buffer ProgramHelper::EncodeWebp(const WebpSettings& settings, ByteView texels) const {
  constexpr size_t kSlowerThanDecoding = 16;  // It is given that much more time for each byte.
  return CommonFormatsPool().Ask(
      "the WebP encoder", kSlowerThanDecoding * texels.size(),
      [&](const os::Channel& channel) { return RequestWebp(channel, settings, texels); });
}

SourceImage ProgramHelper::Decode(FileType type, ByteView bytes, const DecodeOptions& options) const {
  const ReadRequest request{type, bytes, options.limits, options.stored_mips};
  if (!IsRareType(type)) return CommonFormatsPool().Read(request);
  if (!kOpenImageIo.is_built_in) throw Error(kOpenImageIo.Lack(fmt::format("reading {} files", Name(type))));
  // OpenImageIO takes a GIF's whole canvas as it opens the file, before the reader can ask for the size.
  if (type == FileType::kGif && HasText(bytes, 0, "GIF"))
    CheckLimits(options.limits, ReadLittle<uint16_t>(bytes, 6), ReadLittle<uint16_t>(bytes, 8));
  return OiioPool().Read(request);
}

template <typename Request>
auto AskOpenColorIo(size_t size, const Request& request) {
  if (!kOpenImageIo.is_built_in) throw UsageError(kOpenImageIo.Lack("OpenColorIO"));
  return OiioPool().Ask("OpenColorIO", size, request);
}

std::vector<OcioSpace> ProgramHelper::ListOcioSpaces(const fs::path& config) const {
  return AskOpenColorIo(
      0, [&](const os::Channel& channel) { return RequestOcioSpaces(channel, os::AbsolutePath(config)); });
}

std::vector<fs::path> ProgramHelper::ListOcioFiles(const fs::path& config) const {
  return AskOpenColorIo(
      0, [&](const os::Channel& channel) { return RequestOcioFiles(channel, os::AbsolutePath(config)); });
}

std::string ProgramHelper::OcioSpaceOfFile(const fs::path& config, const fs::path& file) const {
  return AskOpenColorIo(0, [&](const os::Channel& channel) {
    return RequestOcioSpaceOfFile(channel, os::AbsolutePath(config), os::AbsolutePath(file));
  });
}

Image ProgramHelper::ConvertWithOcio(const Image& image, const OcioConversion& conversion) const {
  const OcioConversion absolute{os::AbsolutePath(conversion.config), conversion.from, conversion.to};
  Image converted(image.width(), image.height(), {SampleType::kF32, image.layout().has_alpha() ? 4 : 3});
  // In bands, so that neither process holds another whole copy.
  constexpr int kBandTexels = 1 << 18;
  const int band_rows = DivideUp(kBandTexels, image.width());
  std::vector<float> rgb;
  for (int top = 0; top < image.height(); top += band_rows) {
    const int count = std::min(band_rows, image.height() - top) * image.width();
    rgb.clear();
    for (int i = 0; i < count; ++i) {
      const Rgba texel = image.At(i % image.width(), top + i / image.width());
      rgb.insert(rgb.end(), texel.begin(), texel.begin() + 3);
    }
    rgb = AskOpenColorIo(sizeof(float) * rgb.size(), [&](const os::Channel& channel) {
      return RequestOcioColors(channel, absolute, rgb);
    });
    for (int i = 0; i < count; ++i) {
      const int x = i % image.width(), y = top + i / image.width();
      converted.Set(x, y, {rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2], image.At(x, y)[3]});
    }
  }
  return converted;
}

}  // namespace

const Helper& ReaderPrograms() {
  static const ProgramHelper helper;
  return helper;
}

}  // namespace lintex
