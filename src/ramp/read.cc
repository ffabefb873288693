#include "ramp/read.h"

#include "base/text.h"
#include "codecs/dds.h"
#include "codecs/ktx2.h"
#include "codecs/png.h"
#include "ramp/formats/formats.h"
#include "ramp/formats/lines.h"
#include "ramp/formats/profile.h"

namespace lintex::ramp {
namespace {

using enum FileFormat;

bool IsPlainText(std::string_view text) {
  return text.find('\n') != std::string_view::npos && std::none_of(text.begin(), text.end(), [](char c) {
           return static_cast<uint8_t>(c) < ' ' && c != '\n' && c != '\t';
         });
}

std::optional<FileFormat> FormatOfText(std::string_view text) {
  if (LooksLikeJson(text)) return kJson;
  LineReader lines(text);
  if (!lines.Next()) return std::nullopt;
  const std::string first = ToLower(WordsOfLine(lines.text())[0]);
  if (first == "cal") return kCal;
  const bool has_size = text.find("LUT_1D_SIZE") != text.npos || text.find("LUT_3D_SIZE") != text.npos;
  return has_size ? std::optional(kCube) : std::nullopt;
}

// Raw dumps have no signature, but hardware tables come in few sizes.
std::optional<FileFormat> FormatOfSize(size_t size) {
  const auto holds_table = [&](size_t entry_bytes) {
    const size_t entries = size / entry_bytes;
    return size % entry_bytes == 0 && entries >= kCommonEntries &&
           (std::has_single_bit(entries) || std::has_single_bit(entries - 1));
  };
  if (size == 3 * kCommonEntries) return kLegacy8;
  if (size == 6 * kCommonEntries) return kD3d9;
  if (size == kDxgiBytes) return kDxgi;
  if (holds_table(6)) return kXrandr;
  if (holds_table(8)) return kDrm;
  return std::nullopt;
}

FileFormat DetectFormat(ByteView bytes, std::string_view extension) {
  const std::optional<FileFormat> named = FormatOfExtension(extension);
  if (IsProfile(bytes)) return named == kMhc2 ? kMhc2 : kIcc;
  if (IsKtx2(bytes)) return kKtx2;
  if (IsDds(bytes)) return kDds;
  if (HasText(bytes, 0, kPngSignature)) return kPng;
  const std::string text = DecodeText(bytes);
  if (IsLfsPointer(AsBytes(text))) Fail("a Git LFS pointer, not a ramp; run 'git lfs pull'");
  const bool is_text = IsPlainText(text);
  if (const std::optional<FileFormat> format = is_text ? FormatOfText(text) : std::nullopt) return *format;
  if (named) return *named;
  if (LooksLikeJson(text) && Trim(text).ends_with('}')) return kJson;
  if (is_text) return kCsv;
  if (const std::optional<FileFormat> format = FormatOfSize(bytes.size())) return *format;
  Fail("no known ramp ends at offset {}; if it is a whole raw dump, name its layout with --input-format",
       bytes.size());
}

RampFile DecodeAs(FileFormat format, ByteView bytes, const ReadOptions& options) {
  switch (format) {
    case kGdi:
    case kD3d9:
      return ReadGdi(bytes);
    case kLegacy8:
      return ReadLegacy8(bytes);
    case kDxgi:
      return ReadDxgi(bytes, options.device);
    case kIcc:
    case kMhc2:
      return ReadProfile(bytes, format, options.accept_plain_profile);
    case kCal:
      return ReadCal(DecodeText(bytes));
    case kCube:
      return ReadCube(DecodeText(bytes));
    case kDrm:
      return ReadDrm(bytes);
    case kXrandr:
      return ReadXrandr(bytes);
    case kCsv:
      return ReadCsv(DecodeText(bytes));
    case kJson:
      return ReadJson(DecodeText(bytes));
    case kKtx2:
    case kDds:
    case kPng:
      return ReadRowTexture(bytes);
    case kGlsl:
    case kHlsl:
    case kWgsl:
      Fail("shaders are only written, never read");
    case kGdiHeader:
    case kD3d9Header:
    case kDxgiHeader:
      break;
  }
  Fail("C headers are only written, never read");
}

// --format can put any table under the name of a texture or a shader.
std::optional<RampFile> DecodeDespiteName(ByteView bytes, std::string_view extension,
                                          const ReadOptions& options) {
  const std::optional<FileFormat> named = FormatOfExtension(extension);
  if (options.format || !named) return std::nullopt;
  const Medium medium = TraitsOf(*named).medium;
  if (medium != Medium::kTexture && medium != Medium::kShader) return std::nullopt;
  try {
    return DecodeRamp(bytes, "", options);
  } catch (const Error&) {
    return std::nullopt;  // The reader that the name calls for says what is wrong.
  }
}

}  // namespace

RampFile DecodeRamp(ByteView bytes, std::string_view extension, const ReadOptions& options) {
  if (bytes.empty()) Fail("the file is empty: it ends at offset 0");
  if (std::optional<RampFile> file = DecodeDespiteName(bytes, extension, options)) return std::move(*file);
  const FileFormat format = options.format ? *options.format : DetectFormat(bytes, extension);
  RampFile file = DecodeAs(format, bytes, options);
  if (file.profile.empty()) file.format = format;  // A profile's reader says which tag it found.
  return file;
}

}  // namespace lintex::ramp
