#include "codecs/bmp.h"

#include <utility>

#include "codecs/decode_findings.h"
#include "codecs/stb.h"
#include "image/packed_samples.h"
#include "image/palette.h"

namespace lintex {
namespace {

constexpr size_t kFileHeaderBytes = 14;
// The sizes that tell the kinds of info header apart.
enum InfoSize : uint32_t { kCore = 12, kInfo = 40, kV3 = 56, kV4 = 108, kV5 = 124 };
enum Compression : uint32_t { kPlain, kRunLength8, kRunLength4, kMasks, kJpeg, kPng, kAlphaMasks };

struct BmpHeader {
  uint32_t body_offset = 0;
  uint32_t info_size = 0;
  int64_t width = 0;
  int64_t height = 0;
  bool top_down = false;
  int bits = 0;
  uint32_t compression = kPlain;
  std::array<uint32_t, 4> masks{};  // Of red, green, blue and alpha.

  size_t stride() const { return DivideUp<size_t>(width * bits, 32) * 4; }
  int RowInPicture(int64_t row) const { return static_cast<int>(top_down ? row : height - 1 - row); }
};

void CheckKind(const BmpHeader& header) {
  const int bits = header.bits;
  const bool has_masks = header.compression == kMasks || header.compression == kAlphaMasks;
  if (header.compression == kJpeg || header.compression == kPng) {
    Fail("the BMP wraps a JPEG or PNG for a printer, which is not supported");
  }
  const bool plain_depth = bits == 1 || bits == 2 || bits == 4 || bits == 8 || bits == 24;
  if (!(header.compression == kPlain && plain_depth) && !(header.compression == kRunLength8 && bits == 8) &&
      !(header.compression == kRunLength4 && bits == 4) &&
      !((header.compression == kPlain || has_masks) && (bits == 16 || bits == 32))) {
    Fail("a BMP of {} bits a texel {} is not supported", bits,
         header.compression == kPlain  ? "without compression"
         : has_masks                   ? "with masks or Huffman coding"
         : header.compression < kMasks ? "with run-length coding"
                                       : "with CMYK or unknown compression");
  }
  if (std::ranges::any_of(header.masks, [](uint32_t mask) { return std::popcount(mask) > 8; })) {
    Fail("a BMP with over 8 bits a channel is not supported; save it as PNG or TIFF");
  }
}

BmpHeader ReadBmpHeader(ByteView bytes) {
  BmpHeader header{ReadLittle<uint32_t>(bytes, 10), ReadLittle<uint32_t>(bytes, 14)};
  if (header.info_size == kCore) {
    header.width = ReadLittle<uint16_t>(bytes, 18);
    header.height = ReadLittle<uint16_t>(bytes, 20);
    header.bits = ReadLittle<uint16_t>(bytes, 24);
  } else {
    const int64_t height = ReadLittle<int32_t>(bytes, 22);
    header.width = ReadLittle<uint32_t>(bytes, 18);
    header.height = std::abs(height);
    header.top_down = height < 0;
    header.bits = ReadLittle<uint16_t>(bytes, 28);
    if (header.info_size >= kInfo) header.compression = ReadLittle<uint32_t>(bytes, 30);
  }
  if (header.compression == kMasks || header.compression == kAlphaMasks) {
    const size_t count = header.compression == kAlphaMasks || header.info_size >= kV3 ? 4 : 3;
    for (size_t i = 0; i < count; ++i) header.masks[i] = ReadLittle<uint32_t>(bytes, 54 + 4 * i);
  }
  if (header.body_offset < kFileHeaderBytes + header.info_size) Fail("the BMP's texels overlap its header");
  CheckKind(header);
  return header;
}

// The last row may lack its padding.
ByteView FindPlainBody(ByteView bytes, const BmpHeader& header) {
  return Slice(bytes, header.body_offset,
               header.stride() * (header.height - 1) + DivideUp<size_t>(header.width * header.bits, 8));
}

Image DecodeTrueColor(ByteView bytes, const BmpHeader& header) {
  Bytes plain(kFileHeaderBytes + kV4);
  std::ranges::copy(AsBytes("BM"), plain.begin());
  StoreAs(&plain[10], static_cast<uint32_t>(plain.size()));
  StoreAs(&plain[14], kV4);
  StoreAs(&plain[18], static_cast<int32_t>(header.width));
  StoreAs(&plain[22], static_cast<int32_t>(header.top_down ? -header.height : header.height));
  plain[26] = 1;  // Planes.
  plain[28] = static_cast<uint8_t>(header.bits);
  StoreAs(&plain[30], header.compression == kPlain ? kPlain : kMasks);
  StoreAs(&plain[54], header.masks);
  return DecodeWithStb(plain, FindPlainBody(bytes, header));
}

Image NewIndices(const BmpHeader& header) {
  return {static_cast<int>(header.width), static_cast<int>(header.height), {SampleType::kU8, 1}};
}

Image ReadPlainIndices(ByteView bytes, const BmpHeader& header) {
  const ByteView body = FindPlainBody(bytes, header);
  Image indices = NewIndices(header);
  for (int y = 0; y < indices.height(); ++y) {
    uint8_t* to = indices.Row(header.RowInPicture(y));
    for (int x = 0; x < indices.width(); ++x) {
      to[x] = static_cast<uint8_t>(PackedSample(&body[y * header.stride()], x, header.bits));
    }
  }
  return indices;
}

// Texels that the runs skip take the palette's first color.
Image ReadRunLengthIndices(ByteView bytes, const BmpHeader& header) {
  enum Escape { kEndOfRow, kEndOfPicture, kMove };
  Image indices = NewIndices(header);
  std::fill_n(indices.Row(0), header.width * header.height, 0);
  size_t at = header.body_offset;
  const auto take = [&](size_t size) { return Slice(bytes, std::exchange(at, at + size), size); };
  int64_t x = 0;
  int64_t y = 0;
  const auto paint = [&](ByteView samples, size_t count) {
    // Some programs code a row's padding too.
    if ((x + count) * header.bits > 8 * header.stride())
      Fail("the BMP is corrupt: a run does not fit its row");
    uint8_t* row = indices.Row(header.RowInPicture(y));
    for (size_t i = 0; i < count; ++i, ++x) {
      const uint32_t index =
          PackedSample(samples.data(), i % (8 * samples.size() / header.bits), header.bits);
      if (x < header.width) row[x] = static_cast<uint8_t>(index);
    }
  };
  while (y < header.height) {
    const ByteView code = take(2);
    if (code[0] > 0) {
      paint(code.last(1), code[0]);
    } else if (code[1] == kEndOfPicture) {
      break;
    } else if (code[1] == kEndOfRow) {
      x = 0;
      ++y;
    } else if (code[1] == kMove) {
      x += take(1)[0];
      y += take(1)[0];
    } else {
      paint(take(DivideUp(code[1] * header.bits, 16) * 2), code[1]);
    }
  }
  return indices;
}

// stb_image knows neither run-length coding nor the length of an OS/2 palette, and checks no index.
Image DecodeIndexed(ByteView bytes, const BmpHeader& header) {
  const size_t start = kFileHeaderBytes + header.info_size;
  const size_t entry_bytes = header.info_size == kCore ? 3 : 4;
  const size_t colors = std::min((header.body_offset - start) / entry_bytes, size_t{1} << header.bits);
  if (colors == 0) Fail("the BMP is indexed, but has no palette");
  Image palette(static_cast<int>(colors), 1, {SampleType::kU8, 3});
  for (size_t i = 0; i < colors; ++i) {
    std::ranges::reverse_copy(Slice(bytes, start + i * entry_bytes, 3), palette.Row(0) + 3 * i);
  }
  return ExpandPalette(
      header.compression == kPlain ? ReadPlainIndices(bytes, header) : ReadRunLengthIndices(bytes, header),
      palette);
}

void ReadBmpColorSpace(ByteView bytes, const BmpHeader& header, SourceImage& source) {
  constexpr size_t kKind = 70, kEndpoints = 74, kGammas = 110;
  // The kinds are words, stored as little-endian numbers and so backwards.
  if (header.info_size == kV5 && HasText(bytes, kKind, "DEBM")) {
    const size_t offset = kFileHeaderBytes + ReadLittle<uint32_t>(bytes, 126);
    TagWithProfile(Slice(bytes, offset, ReadLittle<uint32_t>(bytes, 130)), source);
  }
  if (HasText(bytes, kKind, "KNIL")) source.findings.push_back(UnappliedColorData("link to an ICC profile"));
  // The kind 0 means "calibrated", but is mostly a blank header.
  const auto is_set = [&](size_t offset) { return ReadLittle<uint32_t>(bytes, offset) != 0; };
  if (!is_set(kKind) && is_set(kEndpoints) && is_set(kGammas))
    source.findings.push_back(UnappliedColorData("calibration"));
}

}  // namespace

bool IsBmp(ByteView bytes) {
  if (!HasText(bytes, 0, "BM") || bytes.size() < kFileHeaderBytes + 4) return false;
  const auto info_size = ReadLittle<uint32_t>(bytes, kFileHeaderBytes);
  return info_size >= kCore && info_size <= kV5;
}

SourceImage DecodeBmp(ByteView bytes, const DecodeOptions& options) {
  const BmpHeader header = ReadBmpHeader(bytes);
  CheckLimits(options.limits, header.width, header.height);
  SourceImage source{
      .pixels = header.bits <= 8 ? DecodeIndexed(bytes, header) : DecodeTrueColor(bytes, header),
      .shape = {static_cast<int>(header.width), static_cast<int>(header.height)},
      .file_type = FileType::kBmp};
  if (header.info_size == kV4 || header.info_size == kV5) ReadBmpColorSpace(bytes, header, source);
  return source;
}

DecodedSize EstimateBmpSize(ByteView bytes) {
  const BmpHeader header = ReadBmpHeader(bytes);
  return {static_cast<uint64_t>(header.width) * header.height, 4};
}

}  // namespace lintex
