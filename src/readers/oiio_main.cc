// lintex-read-oiio: decodes the rarer formats with OpenImageIO, for the lintex that started it.
#include <OpenImageIO/imageio.h>

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "codecs/icc_transform.h"
#include "codecs/reader_protocol.h"

namespace lintex {
namespace {

using OIIO::TypeDesc;

std::pair<SampleType, TypeDesc> StorageFor(const TypeDesc& stored) {
  if (stored == TypeDesc::UINT8) return {SampleType::kU8, stored};
  if (stored == TypeDesc::UINT16) return {SampleType::kU16, stored};
  if (stored == TypeDesc::HALF) return {SampleType::kF16, stored};
  return {SampleType::kF32, TypeDesc::FLOAT};
}

// OpenImageIO's own name for the color space is mostly a guess, so only a profile counts as a tag.
void ReadMetadata(const std::string& format, const OIIO::ImageSpec& spec, SourceImage& source) {
  // libheif has already turned the picture.
  if (format != "heif") source.orientation = spec.get_int_attribute("Orientation", 1);
  source.is_lossy = format == "heif";
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    TagWithProfile({static_cast<const uint8_t*>(profile->data()), static_cast<size_t>(profile->datasize())},
                   source);
  }
  if (spec.get_string_attribute("oiio:ColorSpace") == "KodakLog") {
    source.findings.push_back({"log-encoded", Severity::kWarning,
                               "the file holds film densities, which lintex does not turn into light"});
  }
}

SourceImage Read(const ReadRequest& request) {
  const os::ScratchFile file(request.bytes);
  const auto input = OIIO::ImageInput::create(request.format);
  if (!input) Fail("this OpenImageIO was built without {}", request.format);
  const auto check = [&](bool success) {
    if (success) return;
    const std::string cause = input->geterror();
    Fail("cannot decode it as {}: {}", request.format,
         cause.empty() ? "it is corrupt or truncated" : Trim(Split(cause, '\n').front()));
  };
  OIIO::ImageSpec config;
  config.attribute("oiio:UnassociatedAlpha", 1);  // Or it would premultiply.
  OIIO::ImageSpec spec;
  check(input->open(file.path(), spec, config));
  CheckLimits(request.limits, std::max(spec.width, 0), std::max(spec.height, 0));
  if (spec.depth > 1 || spec.nchannels < 1) Fail("the file is not a flat picture");

  const auto [type, description] = StorageFor(spec.format);
  const int channels = std::min(spec.nchannels, 4);
  SourceImage source{.pixels = Image(spec.width, spec.height, {type, channels}), .file_type = request.format};
  std::fill_n(source.pixels.Row(0), source.pixels.stride() * spec.height, 0);
  check(input->read_image(0, 0, 0, channels, description, source.pixels.Row(0)) && !input->has_error());
  ReadMetadata(request.format, spec, source);
  if (spec.nchannels > channels) source.findings.push_back(DroppedChannels(spec.nchannels - channels));
  if (input->seek_subimage(1, 0)) source.findings.push_back(FirstPictureOnly("picture"));
  return source;
}

}  // namespace
}  // namespace lintex

int main() {
  OIIO::attribute("threads", 1);  // lintex runs one reader for each of its own threads.
  lintex::ServeImages(lintex::os::ConnectToParent(), lintex::Read);
}
