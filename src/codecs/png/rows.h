// From a PNG's compressed data to its rows of stored texels.
#pragma once

#include "codecs/png/chunks.h"

namespace lintex {

// The texels of one Adam7 pass, or of the whole image.
struct PngPass {
  uint32_t left, top, step_x, step_y;
  uint32_t width = 0, height = 0;
  size_t offset = 0;  // In the inflated data.
  size_t stride = 0;  // With the filter byte.

  size_t end() const { return offset + stride * height; }
};

std::vector<PngPass> PassesOf(const PngHeader& header);

// Inflated, checked and unfiltered. Each row still starts with its filter byte.
Buffer ReadPngRows(const PngFile& file, const std::vector<PngPass>& passes, Simd simd);

// The first row that does not start with the number of a filter.
std::optional<size_t> FindBadFilterType(const uint8_t* rows, size_t stride, size_t count);
// Throws if the IDAT chunks are too few to inflate to that many bytes. Returns their size.
size_t CheckDataCanFill(const PngFile& file, size_t row_bytes);
// PNG stores the high byte of a 16-bit sample first.
void SwapSampleBytes(std::span<uint8_t> row);

}  // namespace lintex
