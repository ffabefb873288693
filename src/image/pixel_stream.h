// What a decoder offers that can give a file row by row.
#pragma once

#include <atomic>

#include "image/source_image.h"

namespace lintex {

// Decodes a file from the top, in two steps that different threads may take at once.
class RowDecoder {
 public:
  // Every call but the last takes a multiple of this many rows.
  static constexpr int kRowGroup = 16;

  RowDecoder(Shape size, PixelLayout texel, size_t skipped) : shape(size), layout(texel), prefix(skipped) {}
  virtual ~RowDecoder() = default;

  // All that the file says, around these pixels.
  virtual SourceImage Describe(Image pixels) const = 0;

  virtual void Rewind() = 0;
  // Decompresses the next rows.
  virtual void Read(uint8_t* rows, int count) = 0;
  // Turns the next rows that Read has given into texels, in place.
  virtual void Finish(uint8_t* rows, int count) = 0;

  // Whether it has met something that only the decoder of whole images can judge, such as a wrong checksum.
  // The rows that it gave are then void, and it is not called again.
  bool has_given_up() const { return has_given_up_; }
  void GiveUp() { has_given_up_ = true; }

  size_t stride() const { return prefix + layout.bytes() * static_cast<size_t>(shape.width); }

  const Shape shape;
  const PixelLayout layout;
  const size_t prefix;  // Bytes before the texels of each row.

 private:
  std::atomic<bool> has_given_up_ = false;
};

}  // namespace lintex
