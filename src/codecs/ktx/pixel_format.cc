#include "codecs/ktx/pixel_format.h"

#include "codecs/texels/api_formats.h"

namespace lintex::ktx {
namespace {

constexpr uint32_t kGlRed = 0x1903, kGlRg = 0x8227, kGlRgb = 0x1907, kGlRgba = 0x1908;
constexpr uint32_t kGlLuminance = 0x1909, kGlLuminanceAlpha = 0x190A;

enum class Samples { kNormalized, kLuminance, kInteger, kSrgb };

struct ChannelList {
  uint32_t number;
  std::string_view letters;
  uint32_t base_format;
  Samples samples = Samples::kNormalized;
};

struct TexelType {
  uint32_t number;
  Numeric numeric;
  int bytes;                      // Of a channel, or of a packed texel.
  std::array<int, 4> packed{};    // The bits of each channel, in the order of the list.
  bool starts_at_low_end = true;  // The types that end in _REV.
};

// clang-format off
constexpr ChannelList kChannelLists[] = {
  {kGlRed, "R", kGlRed}, {kGlRg, "RG", kGlRg}, {kGlRgb, "RGB", kGlRgb}, {kGlRgba, "RGBA", kGlRgba},
  {0x80E0, "BGR", kGlRgb}, {0x80E1, "BGRA", kGlRgba}, {0x8000, "ABGR", kGlRgba}, {0x1906, "A", 0x1906},
  {0x1902, "R", 0x1902},  // Depth.
  {kGlLuminance, "R", kGlLuminance, Samples::kLuminance},
  {kGlLuminanceAlpha, "RA", kGlLuminanceAlpha, Samples::kLuminance},
  {0x8D94, "R", kGlRed, Samples::kInteger},   {0x8228, "RG", kGlRg, Samples::kInteger},
  {0x8D98, "RGB", kGlRgb, Samples::kInteger}, {0x8D99, "RGBA", kGlRgba, Samples::kInteger},
  {0x8D9A, "BGR", kGlRgb, Samples::kInteger}, {0x8D9B, "BGRA", kGlRgba, Samples::kInteger},
  // EXT_sRGB and EXT_texture_sRGB.
  {0x8C40, "RGB", kGlRgb, Samples::kSrgb},     {0x8C42, "RGBA", kGlRgba, Samples::kSrgb},
  {0x8C46, "R", kGlLuminance, Samples::kSrgb}, {0x8C44, "RA", kGlLuminanceAlpha, Samples::kSrgb},
};

constexpr TexelType kTexelTypes[] = {
  {0x1401, Numeric::kUnorm, 1}, {0x1403, Numeric::kUnorm, 2}, {0x1405, Numeric::kUnorm, 4},
  {0x1400, Numeric::kSnorm, 1}, {0x1402, Numeric::kSnorm, 2}, {0x1404, Numeric::kSnorm, 4},
  {0x140B, Numeric::kSfloat, 2}, {0x8D61, Numeric::kSfloat, 2}, {0x1406, Numeric::kSfloat, 4},
  {0x8032, Numeric::kUnorm, 1, {3, 3, 2}, false},       {0x8362, Numeric::kUnorm, 1, {3, 3, 2}},
  {0x8363, Numeric::kUnorm, 2, {5, 6, 5}, false},       {0x8364, Numeric::kUnorm, 2, {5, 6, 5}},
  {0x8033, Numeric::kUnorm, 2, {4, 4, 4, 4}, false},    {0x8365, Numeric::kUnorm, 2, {4, 4, 4, 4}},
  {0x8034, Numeric::kUnorm, 2, {5, 5, 5, 1}, false},    {0x8366, Numeric::kUnorm, 2, {5, 5, 5, 1}},
  {0x8035, Numeric::kUnorm, 4, {8, 8, 8, 8}, false},    {0x8367, Numeric::kUnorm, 4, {8, 8, 8, 8}},
  {0x8036, Numeric::kUnorm, 4, {10, 10, 10, 2}, false}, {0x8368, Numeric::kUnorm, 4, {10, 10, 10, 2}},
  {0x8C3B, Numeric::kUfloat, 4, {11, 11, 10}},          {kFilamentType, Numeric::kUfloat, 4, {11, 11, 10}},
  {0x8C3E, Numeric::kUfloat, 4, {9, 9, 9}},
};
// clang-format on

// The unsized sRGB formats, and those of luminance, have no row in the table.
bool IsOldSrgbFormat(uint32_t internal) { return internal >= 0x8C40 && internal <= 0x8C47; }

bool IsLuminanceFormat(uint32_t internal) {
  return internal == kGlLuminance || internal == kGlLuminanceAlpha ||
         (internal >= 0x803F && internal <= 0x8048) || (internal >= 0x8C44 && internal <= 0x8C47);
}

// Empty if the two do not go together.
std::optional<TexelFormat> Combine(const ChannelList& list, const TexelType& type) {
  const bool is_packed = type.packed[0] > 0;
  const auto count = static_cast<int>(list.letters.size());
  if (is_packed && count != (type.packed[3] > 0 ? 4 : 3)) return std::nullopt;
  TexelFormat format = {.numeric = type.numeric, .block_bytes = is_packed ? type.bytes : type.bytes * count};
  int used = 0;
  for (int i = 0; i < count; ++i) {
    const int bits = is_packed ? type.packed[i] : 8 * type.bytes;
    const int offset = type.starts_at_low_end ? used : 8 * type.bytes - used - bits;
    format.fields[std::string_view("RGBA").find(list.letters[i])] = {offset, bits};
    used += bits;
  }
  if (used < 8 * format.block_bytes) format.packing = Packing::kSharedExponent;
  if (list.samples != Samples::kInteger) return format;
  if (format.is_float()) return std::nullopt;
  format.numeric = format.is_signed() ? Numeric::kSint : Numeric::kUint;
  return format;
}

bool HaveSameBits(const TexelFormat& a, const TexelFormat& b) {
  return a.packing == b.packing && a.block_bytes == b.block_bytes && a.fields == b.fields;
}

std::optional<TexelFormat> FormatOfBytes(const Header& header, const std::optional<TexelFormat>& internal) {
  const auto* list = std::ranges::find(kChannelLists, header.format, &ChannelList::number);
  const auto* type = std::ranges::find(kTexelTypes, header.type, &TexelType::number);
  if (list == std::end(kChannelLists) || type == std::end(kTexelTypes)) return std::nullopt;
  std::optional<TexelFormat> format = Combine(*list, *type);
  if (!format) return std::nullopt;
  const bool is_srgb = list->samples == Samples::kSrgb || IsOldSrgbFormat(header.internal_format) ||
                       (internal && internal->is_srgb());
  if (is_srgb && format->numeric == Numeric::kUnorm) format->numeric = Numeric::kSrgbUnorm;
  // Some writers leave _INTEGER off the list.
  if (internal && internal->is_integer() && HaveSameBits(*internal, *format)) return internal;
  for (const TexelFormat& row : AllTexelFormats()) {
    if (HaveSameBits(row, *format) && row.numeric == format->numeric) return row;
  }
  return format;
}

// ETC2 extends it, so the same decoder reads it. But no encoder of ETC2 writes it.
TexelFormat Etc1Format() {
  constexpr uint32_t kEtc2Rgb = 0x9274;
  TexelFormat format = ReadableFormat(Api::kOpenGl, kEtc2Rgb);
  format.layout = "ETC1";
  format.written_by.reset();
  return format;
}

}  // namespace

TexelFormat ReadPixelFormat(const Header& header) {
  constexpr uint32_t kEtc1 = 0x8D64;
  std::optional<TexelFormat> format =
      header.internal_format == kEtc1 ? Etc1Format() : FindTexelFormat(Api::kOpenGl, header.internal_format);
  if (!format || !format->is_block()) {
    const std::optional<TexelFormat> of_bytes = FormatOfBytes(header, format);
    if (of_bytes && !IsUnreadableFormat(Api::kOpenGl, header.internal_format)) {
      format = of_bytes;
    } else if (header.type != 0 && format) {
      Fail("OpenGL has no texels of format {:#x} and type {:#x}", header.format, header.type);
    } else {
      format = ReadableFormat(Api::kOpenGl, header.internal_format);
    }
  }
  format->numbers[static_cast<size_t>(Api::kOpenGl)] = header.internal_format;
  return *format;
}

void WritePixelFormat(const TexelFormat& format, Header& header) {
  header.internal_format = format.number(Api::kOpenGl).value();
  if (format.is_block()) {
    header.type_size = 1;
    header.base_format = std::array{kGlRed, kGlRg, kGlRgb, kGlRgba}.at(format.channels() - 1);
    return;
  }
  const bool is_luminance = IsLuminanceFormat(header.internal_format)
                                ? format.fields[1].bits == 0 && format.fields[0].bits > 0
                                : format.channels() == 2 && format.has_alpha();
  for (const TexelType& type : kTexelTypes) {
    for (const ChannelList& list : kChannelLists) {
      if (list.samples != (is_luminance ? Samples::kLuminance : Samples::kNormalized)) continue;
      const std::optional<TexelFormat> bytes = Combine(list, type);
      if (!bytes || !HaveSameBits(*bytes, format) || bytes->is_float() != format.is_float()) continue;
      header.type = type.number;
      header.type_size = static_cast<uint32_t>(type.bytes);
      header.format = list.number;
      header.base_format = list.base_format;
      return;
    }
  }
  Fail("KTX cannot hold {}", format.Name());
}

// The header's own type size is not trusted: Filament gives 1 for every type.
uint32_t WordBytes(const TexelFormat& format, const Header& header) {
  if (format.is_block()) return 1;
  const auto* type = std::ranges::find(kTexelTypes, header.type, &TexelType::number);
  if (type != std::end(kTexelTypes)) return static_cast<uint32_t>(type->bytes);
  return static_cast<uint32_t>(format.bits() % 8 == 0 ? format.bits() / 8 : format.block_bytes);
}

}  // namespace lintex::ktx
