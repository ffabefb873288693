// The chunk structure of a PNG file, checked but not yet decoded.
#pragma once

#include <vector>

#include "image/source_image.h"
#include "image/texture.h"

namespace lintex {

enum class PngColorType : uint8_t { kGray = 0, kRgb = 2, kPalette = 3, kGrayAlpha = 4, kRgba = 6 };

struct PngHeader {
  uint32_t width = 0;
  uint32_t height = 0;
  int depth = 0;
  PngColorType color_type = PngColorType::kGray;
  bool interlaced = false;

  int channels() const;  // As stored: 1 for a palette.
  size_t RowBytes(size_t texels) const { return DivideUp<size_t>(texels * channels() * depth, 8); }
};

struct PngChunk {
  std::string_view type;
  ByteView data;
};

struct PngFile {
  PngHeader header;
  std::vector<ByteView> pixel_data;  // The IDAT chunks.
  std::vector<PngChunk> others;
  std::vector<Finding> findings;

  // The first chunk of that type.
  std::optional<ByteView> Find(std::string_view type) const;
};

PngHeader ReadPngHeader(ByteView bytes);
PngFile ReadPngChunks(ByteView bytes);

// The pixels with the file's color tags, alpha mode and orientation.
SourceImage DescribePng(const PngFile& file, Image pixels);
// The chunks that say what a texture holds.
Bytes MakePngTags(const TextureInfo& info);

}  // namespace lintex
