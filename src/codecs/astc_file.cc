#include "codecs/astc_file.h"

#include "blocks/astc/block.h"
#include "codecs/texels/unpack.h"

namespace lintex {
namespace {

constexpr std::string_view kAstcMagic = "\x13\xAB\xA1\x5C";
constexpr size_t kAstcHeaderBytes = 16;
constexpr size_t kAstcSideBytes = 3;

std::optional<TexelFormat> FindAstcRow(int width, int height, Numeric numeric) {
  for (const TexelFormat& row : AllTexelFormats()) {
    if (row.packing == Packing::kAstc && row.block_width == width && row.block_height == height &&
        row.numeric == numeric)
      return row;
  }
  return std::nullopt;
}

TexelStorage ReadAstcHeader(ByteView bytes, const Limits& limits) {
  if (!IsAstcFile(bytes)) Fail("not an ASTC file");
  const ByteView header = Slice(bytes, 0, kAstcHeaderBytes).subspan(kAstcMagic.size());
  const int width = header[0], height = header[1], depth = header[2];
  if (depth > 1)
    Fail("ASTC with 3D blocks ({}x{}x{}) is not supported; convert the file's source", width, height, depth);
  const std::optional<TexelFormat> format = FindAstcRow(width, height, Numeric::kUnorm);
  if (!format) Fail("ASTC has no blocks of {}x{}", width, height);
  const auto side = [&](size_t axis) {
    const ByteView code = header.subspan(3 + kAstcSideBytes * axis);
    return uint64_t{code[0]} | uint64_t{code[1]} << 8 | uint64_t{code[2]} << 16;
  };
  return {*format, DefaultSwizzle(*format), CheckedShape(limits, side(0), side(1), side(2), 1, 1)};
}

bool IsHdrAstcBlock(const uint8_t* bits, blocks::Footprint footprint) {
  namespace astc = blocks::astc;
  const auto unpacked = astc::Unpack(bits, footprint);
  if (const auto* flat = std::get_if<astc::FlatBlock>(&unpacked)) return flat->is_hdr;
  const auto* block = std::get_if<astc::Block>(&unpacked);
  return block != nullptr &&
         std::ranges::any_of(std::span(block->endpoint_modes).first(block->subsets), astc::IsHdr);
}

}  // namespace

bool IsAstcFile(ByteView bytes) { return HasText(bytes, 0, kAstcMagic); }

SourceImage DecodeAstcFile(ByteView bytes, const DecodeOptions& options) {
  TexelStorage storage = ReadAstcHeader(bytes, options.limits);
  const Shape& shape = storage.shape;
  const uint64_t size = storage.format.PictureBytes(shape.width, shape.height) * shape.depth;
  const ByteView stored = Slice(bytes, kAstcHeaderBytes, size);
  storage.format = AstcFormatOfBlocks(storage.format, stored);
  SourceImage image = DescribeStorage(storage, FileType::kAstc);
  image.pixels =
      UnpackLevel(storage, 0, {stored, storage.format.RowBytes(shape.width), size}, image.findings);
  return image;
}

DecodedSize EstimateAstcFileSize(ByteView bytes) { return EstimateSizeOf(ReadAstcHeader(bytes, kNoLimits)); }

Bytes EncodeAstcFile(const Texture& texture) {
  const FormatInfo& format = InfoOf(texture.info.format);
  const Shape& shape = texture.info.shape;
  if (std::max(shape.width, shape.height) >> 8 * kAstcSideBytes != 0)
    Fail("{}x{} is too large for an .astc file; shrink it with --max-size", shape.width, shape.height);
  Bytes file;
  Append(file, kAstcMagic);
  for (const int side : {format.block_width, format.block_height, 1})
    file.push_back(static_cast<uint8_t>(side));
  for (const int side : {shape.width, shape.height, 1}) {
    for (size_t byte = 0; byte < kAstcSideBytes; ++byte)
      file.push_back(static_cast<uint8_t>(side >> 8 * byte));
  }
  Append(file, texture.levels[0].view());
  return file;
}

TexelFormat AstcFormatOfBlocks(const TexelFormat& format, ByteView blocks) {
  if (format.packing != Packing::kAstc || format.numeric != Numeric::kUnorm) return format;
  for (size_t at = 0; at < blocks.size(); at += static_cast<size_t>(format.block_bytes)) {
    if (IsHdrAstcBlock(&blocks[at], {format.block_width, format.block_height}))
      return FindAstcRow(format.block_width, format.block_height, Numeric::kSfloat).value();
  }
  return format;
}

}  // namespace lintex
