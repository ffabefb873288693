// Pixels in memory, at the depth that their file stores.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "lintex/types.h"
#include "os/buffer.h"

namespace lintex {

// The integer types are normalized: their largest code means 1.
enum class SampleType { kU8, kU16, kF16, kF32 };

constexpr size_t SampleBytes(SampleType type) {
  return type == SampleType::kU8 ? 1 : type == SampleType::kF32 ? 4 : 2;
}
constexpr bool IsFloat(SampleType type) { return type == SampleType::kF16 || type == SampleType::kF32; }

// One unaligned sample. StoreSample rounds, and clamps for the integer types.
float LoadSample(const uint8_t* from, SampleType type);
void StoreSample(uint8_t* to, SampleType type, float value);

struct PixelLayout {
  SampleType type = SampleType::kU8;
  int channels = 4;  // Interleaved: 1 is gray, 2 gray and alpha, 3 RGB, 4 RGBA.

  size_t bytes() const { return SampleBytes(type) * static_cast<size_t>(channels); }
  bool has_alpha() const { return channels % 2 == 0; }
  friend bool operator==(const PixelLayout&, const PixelLayout&) = default;
};

using Rgba = std::array<float, 4>;

// One row of an image.
struct TexelRow {
  const uint8_t* texels;
  int width;
  PixelLayout layout;

  Rgba At(int x) const;
};

// Rows run from the top and need not be aligned, so samples wider than a byte go through LoadAs and StoreAs.
//
// Copies share their texels, so one decoded file can serve many textures. Only the maker of an image writes
// to it; whoever would change one that they were given takes Unshared first.
class Image {
 public:
  Image() = default;
  // Uninitialized, with no gap between rows.
  Image(int width, int height, PixelLayout layout);
  // Takes over rows that lie `stride` bytes apart in `storage`, the first at `offset`.
  Image(int width, int height, PixelLayout layout, Buffer storage, size_t offset, size_t stride);
  // A size and a layout alone. To read or write its texels is a logic_error.
  static Image WithoutRows(int width, int height, PixelLayout layout);

  // The same texels, which no other image has. They are copied only if one did.
  Image Unshared() &&;

  int width() const { return width_; }
  int height() const { return height_; }
  PixelLayout layout() const { return layout_; }
  size_t row_bytes() const { return static_cast<size_t>(width_) * layout_.bytes(); }
  size_t stride() const { return stride_; }

  uint8_t* Row(int y) { return FirstRow() + static_cast<size_t>(y) * stride_; }
  const uint8_t* Row(int y) const { return FirstRow() + static_cast<size_t>(y) * stride_; }

  // One texel as stored, with gray repeated and a missing alpha as 1. For sampling; kernels read whole rows.
  Rgba At(int x, int y) const;
  // The reverse: rounds and clamps for the integer types, and keeps red for gray.
  void Set(int x, int y, const Rgba& texel);

 private:
  uint8_t* FirstRow() const {
    if (!first_row_) FailWithoutRows();
    return first_row_.get();
  }
  [[noreturn]] static void FailWithoutRows();

  int width_ = 0;
  int height_ = 0;
  PixelLayout layout_;
  std::shared_ptr<uint8_t> first_row_;
  size_t stride_ = 0;
};

// Throws if `images` pictures of this size are empty or past the limits, naming the flag that raises them.
void CheckLimits(const Limits& limits, uint64_t width, uint64_t height, uint64_t images = 1);

}  // namespace lintex
