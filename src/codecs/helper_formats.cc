#include "codecs/helper_formats.h"

#include "base/text.h"

namespace lintex {
namespace {

using namespace std::string_view_literals;

struct RareFormat {
  FileType type;
  std::string_view extensions;
  size_t offset = 0;
  std::array<std::string_view, 5> signatures;
};

// Movies and volumes are left out: they are not textures, and FFmpeg would open the files that a playlist
// names.
constexpr RareFormat kRareFormats[] = {
    {FileType::kCineon, ".cin", 0, {"\x80\x2A\x5F\xD7", "\xD7\x5F\x2A\x80"}},
    {FileType::kDicom, ".dcm", 128, {"DICM"}},
    {FileType::kDpx, ".dpx", 0, {"SDPX", "XPDS"}},
    {FileType::kFits, ".fits", 0, {"SIMPLE  ="}},
    {FileType::kGif, ".gif", 0, {"GIF87a", "GIF89a"}},
    {FileType::kHeif,
     ".avif .heic .heif .hif",
     4,
     {"ftypavif", "ftypavis", "ftypheic", "ftypheix", "ftypmif1"}},
    {FileType::kIco, ".ico"},
    {FileType::kIff, ".iff", 0, {"FOR4"}},
    {FileType::kJpeg2000, ".jp2 .j2k .j2c", 0, {"\0\0\0\x0CjP  "sv, "\xFF\x4F\xFF\x51"}},
    {FileType::kCameraRaw, ".arw .cr2 .cr3 .dng .nef .orf .pef .raf .rw2"},
    {FileType::kRla, ".rla"},
    {FileType::kSgi, ".sgi .rgb .rgba .bw", 0, {"\x01\xDA\0"sv, "\x01\xDA\x01"}},
    {FileType::kSoftimage, ".pic", 0, {"\x53\x80\xF6\x34"}},
    {FileType::kZfile, ".zfile"},
};

}  // namespace

bool IsRareType(FileType type) { return std::ranges::count(kRareFormats, type, &RareFormat::type) > 0; }

std::optional<FileType> RareTypeOfContent(ByteView bytes) {
  for (const RareFormat& format : kRareFormats) {
    for (const std::string_view signature : format.signatures) {
      if (!signature.empty() && HasText(bytes, format.offset, signature)) return format.type;
    }
  }
  return std::nullopt;
}

std::optional<FileType> RareTypeOfExtension(std::string_view extension) {
  for (const RareFormat& format : kRareFormats) {
    if (std::ranges::count(Split(format.extensions, ' '), extension) > 0) return format.type;
  }
  return std::nullopt;
}

}  // namespace lintex
