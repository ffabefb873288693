// lintex-read-oiio: decodes the rarer formats with OpenImageIO, and runs OpenColorIO, for the lintex that
// started it.
#include <OpenImageIO/imageio.h>
#include <zlib.h>

#include "base/text.h"
#include "codecs/decode_findings.h"
#include "findings/codes.h"
#include "helper/programs/readers.h"
#include "helper/reader_protocol.h"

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
void ReadMetadata(const OIIO::ImageSpec& spec, SourceImage& source) {
  source.orientation = spec.get_int_attribute("Orientation", 1);
  source.has_wide_integers = spec.format == TypeDesc::UINT32;
  if (spec.format.size() > 2 && spec.format != TypeDesc::FLOAT)
    source.findings.push_back(NarrowedToFloats(fmt::format("{}-bit samples", 8 * spec.format.size())));
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    TagWithProfile({static_cast<const uint8_t*>(profile->data()), static_cast<size_t>(profile->datasize())},
                   source);
  }
  if (spec.get_string_attribute("oiio:ColorSpace") == "KodakLog") {
    source.findings.push_back(MakeWarning(
        FindingCode::kLogEncoded, "the file holds film densities, which lintex does not turn into light"));
  }
}

// OpenImageIO fills in what a Z file lacks with zeros. The file is a header and floats, perhaps under gzip.
void CheckZfileIsWhole(const std::string& path, const OIIO::ImageSpec& spec) {
  constexpr uint64_t kHeaderBytes = 136;
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) throw std::bad_alloc();
  const uint64_t needed = kHeaderBytes + sizeof(float) * spec.image_pixels();
  uint64_t size = 0;
  Bytes part(size_t{1} << 16);
  while (size < needed) {
    const int count = gzread(file.get(), part.data(), static_cast<unsigned>(part.size()));
    if (count <= 0) Fail("truncated: the Z file needs {} bytes, but has {}", needed, size);
    size += count;
  }
}

SourceImage Read(const ReadRequest& request) {
  if (request.type == FileType::kHeif) return ReadHeif(request);
  const std::string plugin(Name(request.type));
  const os::ScratchFile file(request.bytes);
  const auto input = OIIO::ImageInput::create(plugin);
  if (!input) Fail("this OpenImageIO was built without {}", plugin);
  const auto check = [&](bool success) {
    if (success) return;
    std::string cause = input->geterror();
    // The user knows nothing of the scratch file.
    const std::string quoted = fmt::format("\"{}\"", file.path());
    if (const size_t at = cause.find(quoted); at != std::string::npos) cause.replace(at, quoted.size(), "it");
    Fail("cannot decode it as {}: {}", plugin,
         cause.empty() ? "it is corrupt or truncated" : Trim(Split(cause, '\n').front()));
  };
  OIIO::ImageSpec config;
  config.attribute("oiio:UnassociatedAlpha", 1);  // Or it would premultiply.
  OIIO::ImageSpec spec;
  check(input->open(file.path(), spec, config));
  CheckLimits(request.limits, std::max(spec.width, 0), std::max(spec.height, 0));
  if (spec.depth > 1 || spec.nchannels < 1) Fail("the file is not a flat picture");
  if (request.type == FileType::kZfile) CheckZfileIsWhole(file.path(), spec);

  const auto [type, description] = StorageFor(spec.format);
  const int channels = std::min(spec.nchannels, 4);
  SourceImage source{.pixels = Image(spec.width, spec.height, {type, channels}), .file_type = request.type};
  std::fill_n(source.pixels.Row(0), source.pixels.stride() * spec.height, 0);
  check(input->read_image(0, 0, 0, channels, description, source.pixels.Row(0)) && !input->has_error());
  ReadMetadata(spec, source);
  if (spec.nchannels > channels) source.findings.push_back(DroppedChannels(spec.nchannels - channels));
  if (input->seek_subimage(1, 0)) source.findings.push_back(FirstPictureOnly("picture"));
  return source;
}

}  // namespace
}  // namespace lintex

int main() {
  OIIO::attribute("threads", 1);  // lintex runs one reader for each of its own threads.
  lintex::Serve(lintex::os::ConnectToParent(), {.read = lintex::Read,
                                                .list_ocio_spaces = lintex::ReadOcioSpaces,
                                                .list_ocio_files = lintex::ReadOcioFiles,
                                                .apply_ocio_file_rules = lintex::ApplyOcioFileRules,
                                                .convert_ocio_colors = lintex::ApplyOcio});
}
