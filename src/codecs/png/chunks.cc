#include "codecs/png/chunks.h"

#include <libdeflate.h>

#include "base/text.h"
#include "codecs/png.h"
#include "findings/codes.h"

namespace lintex {
namespace {

constexpr size_t kChunkFrame = 12;  // Length, type and checksum.

bool IsCritical(std::string_view type) { return (type[0] & 0x20) == 0; }

PngChunk ChunkAt(ByteView bytes, size_t at) {
  const auto length = ReadBig<uint32_t>(bytes, at);
  const ByteView chunk = Slice(bytes, at, uint64_t{length} + kChunkFrame);
  return {AsText(chunk.subspan(4, 4)), chunk.subspan(8, length)};
}

// The chunk must be one of ChunkAt's, which have their type before the data and their checksum after it.
bool ChecksumHolds(const PngChunk& chunk) {
  const ByteView covered(chunk.data.data() - 4, chunk.data.size() + 8);
  return libdeflate_crc32(0, covered.data(), covered.size() - 4) ==
         ReadBig<uint32_t>(covered, covered.size() - 4);
}

bool DepthIsAllowed(const PngHeader& header) {
  const bool below_8 = header.depth == 1 || header.depth == 2 || header.depth == 4;
  if (header.color_type == PngColorType::kPalette) return below_8 || header.depth == 8;
  return header.depth == 8 || header.depth == 16 || (below_8 && header.color_type == PngColorType::kGray);
}

}  // namespace

int PngHeader::channels() const {
  switch (color_type) {
    case PngColorType::kGray:
    case PngColorType::kPalette:
      return 1;
    case PngColorType::kGrayAlpha:
      return 2;
    case PngColorType::kRgb:
      return 3;
    case PngColorType::kRgba:
      return 4;
  }
  Fail("invalid PNG color type {}", static_cast<int>(color_type));
}

std::optional<ByteView> PngFile::Find(std::string_view type) const {
  for (const PngChunk& chunk : others) {
    if (chunk.type == type) return chunk.data;
  }
  return std::nullopt;
}

PngHeader ReadPngHeader(ByteView bytes) {
  if (AsText(Slice(bytes, 0, kPngSignature.size())) != kPngSignature) {
    Fail("the PNG signature is damaged{}",
         HasText(bytes, 0, "\x89PNG") ? ", as by a transfer that converts line ends" : "");
  }
  const PngChunk chunk = ChunkAt(bytes, kPngSignature.size());
  if (chunk.type == "CgBI") Fail("this PNG was rewritten for iOS (CgBI); use the original file");
  if (chunk.type != "IHDR" || chunk.data.size() != 13) Fail("the PNG does not start with an IHDR chunk");
  if (!ChecksumHolds(chunk)) Fail("the IHDR chunk fails its CRC checksum");
  const ByteView data = chunk.data;
  const PngHeader header = {ReadBig<uint32_t>(data, 0), ReadBig<uint32_t>(data, 4), data[8],
                            static_cast<PngColorType>(data[9]), data[12] == 1};
  header.channels();  // Throws for an unknown color type.
  if (!DepthIsAllowed(header)) Fail("invalid PNG bit depth {} for color type {}", header.depth, data[9]);
  if (data[10] != 0 || data[11] != 0 || data[12] > 1)
    Fail("unknown PNG compression, filter or interlace method");
  return header;
}

PngFile ReadPngChunks(ByteView bytes) {
  PngFile file = {ReadPngHeader(bytes)};
  for (size_t at = kPngSignature.size();;) {
    const PngChunk chunk = ChunkAt(bytes, at);
    at += chunk.data.size() + kChunkFrame;
    if (!ChecksumHolds(chunk)) {
      // Without tRNS the pixels would be wrong; other ancillary chunks can be done without.
      if (IsCritical(chunk.type) || chunk.type == "tRNS")
        Fail("the {} chunk fails its CRC checksum", chunk.type);
      if (file.findings.empty()) {
        file.findings.push_back(
            MakeWarning(FindingCode::kBadMetadata,
                        fmt::format("the {} chunk fails its CRC checksum and is ignored", chunk.type)));
      }
    } else if (chunk.type == "IEND") {
      break;
    } else if (chunk.type == "IDAT") {
      file.pixel_data.push_back(chunk.data);
    } else if (IsCritical(chunk.type) && chunk.type != "IHDR" && chunk.type != "PLTE") {
      Fail("unknown critical PNG chunk {}", chunk.type);
    } else {
      file.others.push_back(chunk);
    }
  }
  if (file.pixel_data.empty()) Fail("the PNG has no IDAT chunk, so no pixel data");
  return file;
}

}  // namespace lintex
