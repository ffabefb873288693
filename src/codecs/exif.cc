#include "codecs/exif.h"

namespace lintex {
namespace {

// Throws where the structure is cut short.
class TiffStructure {
 public:
  explicit TiffStructure(ByteView bytes)
      : bytes_(bytes), big_endian_(HasText(bytes, 0, "MM")), is_bigtiff_(Read<uint16_t>(2) == 43) {}

  uint64_t FirstDirectory() const { return ReadOffset(is_bigtiff_ ? 8 : 4); }

  // A value of a SHORT or LONG field, or the first four characters of a text, the first one highest.
  std::optional<uint32_t> Find(uint64_t directory, uint16_t tag, uint64_t index) const {
    enum Type : uint16_t { kAscii = 2, kShort = 3 };
    const uint64_t word = is_bigtiff_ ? 8 : 4;
    const uint64_t count = is_bigtiff_ ? Read<uint64_t>(directory) : Read<uint16_t>(directory);
    for (uint64_t i = 0, entry = directory + (is_bigtiff_ ? 8 : 2); i < count; ++i, entry += 4 + 2 * word) {
      if (Read<uint16_t>(entry) != tag) continue;
      const auto type = Read<uint16_t>(entry + 2);
      const uint64_t size = ReadOffset(entry + 4) * (type == kAscii ? 1 : type == kShort ? 2 : 4);
      const uint64_t at = size <= word ? entry + 4 + word : ReadOffset(entry + 4 + word);
      if (type == kAscii) return ReadBig<uint32_t>(bytes_, at);
      return type == kShort ? Read<uint16_t>(at + 2 * index) : Read<uint32_t>(at + 4 * index);
    }
    return std::nullopt;
  }

 private:
  template <typename T>
  T Read(uint64_t offset) const {
    return big_endian_ ? ReadBig<T>(bytes_, offset) : ReadLittle<T>(bytes_, offset);
  }
  uint64_t ReadOffset(uint64_t at) const { return is_bigtiff_ ? Read<uint64_t>(at) : Read<uint32_t>(at); }

  ByteView bytes_;
  bool big_endian_;
  bool is_bigtiff_;
};

// Each tag of `path` but the last points to the directory that holds the next.
std::optional<uint32_t> Follow(ByteView bytes, std::initializer_list<uint16_t> path, uint32_t index = 0) {
  constexpr std::string_view kJpegPrefix("Exif\0\0", 6);  // Some programs copy it into other formats.
  if (HasText(bytes, 0, kJpegPrefix)) bytes = bytes.subspan(kJpegPrefix.size());
  if (!HasText(bytes, 0, "II") && !HasText(bytes, 0, "MM")) return std::nullopt;
  try {
    const TiffStructure structure(bytes);
    std::optional<uint32_t> value;
    for (const uint16_t tag : path) {
      value = structure.Find(value ? *value : structure.FirstDirectory(), tag, index);
      if (!value) break;
    }
    return value;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<uint32_t> ReadTiffTag(ByteView tiff_structure, uint16_t tag, uint32_t index) {
  return Follow(tiff_structure, {tag}, index);
}

int ReadExifOrientation(ByteView tiff_structure) {
  constexpr uint16_t kOrientation = 0x0112;
  const uint32_t value = ReadTiffTag(tiff_structure, kOrientation).value_or(1);
  return value >= 1 && value <= 8 ? static_cast<int>(value) : 1;
}

bool ExifSaysAdobeRgb(ByteView tiff_structure) {
  enum Tag : uint16_t { kExif = 0x8769, kColorSpace = 0xA001, kInteroperability = 0xA005, kIndex = 1 };
  constexpr uint32_t kUncalibrated = 0xFFFF;
  constexpr uint32_t kR03 = 'R' << 24 | '0' << 16 | '3' << 8;
  return Follow(tiff_structure, {kExif, kColorSpace}) == kUncalibrated &&
         Follow(tiff_structure, {kExif, kInteroperability, kIndex}) == kR03;
}

}  // namespace lintex
