#include "codecs/helper/external.h"

#include "base/text.h"
#include "codecs/helper/reader_pool.h"

namespace lintex {
namespace {

using namespace std::string_view_literals;

struct OiioFormat {
  std::string_view name;
  std::string_view extensions;
  size_t offset = 0;
  std::array<std::string_view, 4> signatures;
};

// Movies and volumes are left out: they are not textures, and FFmpeg would open the files that a playlist
// names.
constexpr OiioFormat kOiioFormats[] = {
    {"cineon", ".cin", 0, {"\x80\x2A\x5F\xD7", "\xD7\x5F\x2A\x80"}},
    {"dicom", ".dcm", 128, {"DICM"}},
    {"dpx", ".dpx", 0, {"SDPX", "XPDS"}},
    {"fits", ".fits", 0, {"SIMPLE  ="}},
    {"gif", ".gif", 0, {"GIF87a", "GIF89a"}},
    {"heif", ".avif .heic .heif .hif", 4, {"ftypavif", "ftypheic", "ftypheix", "ftypmif1"}},
    {"ico", ".ico"},
    {"iff", ".iff", 0, {"FOR4"}},
    {"jpeg2000", ".jp2 .j2k .j2c", 0, {"\0\0\0\x0CjP  "sv, "\xFF\x4F\xFF\x51"}},
    {"raw", ".arw .cr2 .cr3 .dng .nef .orf .pef .raf .rw2"},
    {"rla", ".rla"},
    {"sgi", ".sgi .rgb .rgba .bw", 0, {"\x01\xDA\0"sv, "\x01\xDA\x01"}},
    {"softimage", ".pic", 0, {"\x53\x80\xF6\x34"}},
    {"zfile", ".zfile"},
};

SourceImage DecodeWithOwnLibrary(ByteView bytes, const char* format, const DecodeOptions& options) {
  static ReaderPool pool(FindReader("lintex-read"));
  return pool.Read({format, bytes, options.limits});
}

}  // namespace

SourceImage DecodeExr(ByteView bytes, const DecodeOptions& options) {
  return DecodeWithOwnLibrary(bytes, "EXR", options);
}

SourceImage DecodeTiff(ByteView bytes, const DecodeOptions& options) {
  return DecodeWithOwnLibrary(bytes, "TIFF", options);
}

bool IsWebp(ByteView bytes) { return HasText(bytes, 0, "RIFF") && HasText(bytes, 8, "WEBP"); }

SourceImage DecodeWebp(ByteView bytes, const DecodeOptions& options) {
  return DecodeWithOwnLibrary(bytes, "WebP", options);
}

DecodedSize EstimateWebpSize(ByteView bytes) {
  // The three kinds of first chunk each give the size in a way of their own.
  const auto side = [&](size_t offset, int shift, int bits) -> uint64_t {
    return (ReadLittle<uint32_t>(bytes, offset) >> shift & ((1U << bits) - 1)) + 1;
  };
  const uint64_t texels = HasText(bytes, 12, "VP8X")   ? side(24, 0, 24) * side(27, 0, 24)
                          : HasText(bytes, 12, "VP8L") ? side(21, 0, 14) * side(21, 14, 14)
                                                       : side(26, 0, 14) * side(26, 16, 14);
  return {texels, 8};  // RGBA, once in each process.
}

std::string_view OiioFormatOfContent(ByteView bytes) {
  for (const OiioFormat& format : kOiioFormats) {
    for (const std::string_view signature : format.signatures) {
      if (!signature.empty() && HasText(bytes, format.offset, signature)) return format.name;
    }
  }
  return {};
}

std::string_view OiioFormatOfExtension(std::string_view extension) {
  for (const OiioFormat& format : kOiioFormats) {
    if (std::ranges::count(Split(format.extensions, ' '), extension) > 0) return format.name;
  }
  return {};
}

SourceImage DecodeWithOiio(ByteView bytes, std::string_view format, const DecodeOptions& options) {
  // OpenImageIO takes a GIF's whole canvas as it opens the file, before the reader can ask for the size.
  if (format == "gif" && HasText(bytes, 0, "GIF"))
    CheckLimits(options.limits, ReadLittle<uint16_t>(bytes, 6), ReadLittle<uint16_t>(bytes, 8));
  static ReaderPool pool(FindReader("lintex-read-oiio"));
  return pool.Read({std::string(format), bytes, options.limits});
}

}  // namespace lintex
