// lintex-read-oiio: decodes the rarer formats with OpenImageIO, for the lintex that started it.
#include <OpenImageIO/imageio.h>

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "codecs/helper/reader_protocol.h"
#include "codecs/icc_transform.h"
#include "color/cicp.h"
#include "findings/codes.h"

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
    source.findings.push_back(MakeWarning(
        FindingCode::kLogEncoded, "the file holds film densities, which lintex does not turn into light"));
  }
}

// The content of the first property box that starts with `name`. They all lie before the coded pictures.
ByteView FindHeifProperty(ByteView file, std::string_view name) {
  const std::string_view text = AsText(file);
  const size_t list = text.find("ipco");
  if (list == text.npos || list < 4) return {};
  const ByteView boxes = Slice(file, list - 4, ReadBig<uint32_t>(file, list - 4));
  for (size_t at = 8; at < boxes.size();) {
    const ByteView box = Slice(boxes, at, std::max(ReadBig<uint32_t>(boxes, at), 8U));
    if (HasText(box, 4, name)) return box.subspan(4 + name.size());
    at += box.size();
  }
  return {};
}

// OpenImageIO tells neither the color space nor the true depth of AVIF and HEIC.
void ReadHeifProperties(ByteView file, SourceImage& source) {
  const ByteView depths = FindHeifProperty(file, "pixi");
  if (depths.size() > 5 && depths[5] > 8 && source.pixels.layout().type == SampleType::kU8) {
    source.findings.push_back(MakeWarning(FindingCode::kDepthNarrowed,
                                          fmt::format("OpenImageIO reads only 8 of its {} bits", depths[5]),
                                          "save it as 16-bit PNG"));
  }
  for (const std::string_view name : {"colrprof", "colrrICC"}) {
    if (const ByteView profile = FindHeifProperty(file, name); !profile.empty())
      return TagWithProfile(profile, source);
  }
  const ByteView codes = FindHeifProperty(file, "colrnclx");
  if (codes.empty()) return;
  if (const auto primaries = cicp::FromCode(cicp::kPrimaries, ReadBig<uint16_t>(codes, 0)))
    source.color.chromaticities = ChromaticitiesOf(*primaries);
  source.color.transfer = cicp::FromCode(cicp::kCurves, ReadBig<uint16_t>(codes, 2));
  if (source.color.transfer || source.color.chromaticities) source.color.origin = "nclx box";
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
  if (request.format == "heif") ReadHeifProperties(request.bytes, source);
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
