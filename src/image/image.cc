#include "image/image.h"

#include <climits>

#include "image/half.h"
#include "image/pixel_stream.h"

namespace lintex {

float LoadSample(const uint8_t* from, SampleType type) {
  switch (type) {
    case SampleType::kU8:
      return static_cast<float>(*from) / 255;
    case SampleType::kU16:
      return static_cast<float>(LoadAs<uint16_t>(from)) / 65535;
    case SampleType::kF16:
      return HalfToFloat(LoadAs<uint16_t>(from));
    case SampleType::kF32:
      break;
  }
  return LoadAs<float>(from);
}

void StoreSample(uint8_t* to, SampleType type, float value) {
  const double unit = value > 0 ? std::min(value, 1.0F) : 0;  // Also 0 for NaN.
  switch (type) {
    case SampleType::kU8:
      return StoreAs(to, static_cast<uint8_t>((unit * 510 + 1) / 2));
    case SampleType::kU16:
      return StoreAs(to, static_cast<uint16_t>((unit * 131070 + 1) / 2));
    case SampleType::kF16:
      return StoreAs(to, FloatToHalf(value));
    case SampleType::kF32:
      return StoreAs(to, value);
  }
}

Image::Image(int width, int height, PixelLayout layout)
    : width_(width),
      height_(height),
      layout_(layout),
      storage_(row_bytes() * static_cast<size_t>(height)),
      stride_(row_bytes()) {}

Image::Image(int width, int height, PixelLayout layout, Buffer storage, size_t offset, size_t stride)
    : width_(width),
      height_(height),
      layout_(layout),
      storage_(std::move(storage)),
      offset_(offset),
      stride_(stride) {}

Rgba TexelRow::At(int x) const {
  const uint8_t* texel = texels + static_cast<size_t>(x) * layout.bytes();
  const auto sample = [&](int c) { return LoadSample(texel + c * SampleBytes(layout.type), layout.type); };
  const float first = sample(0);
  const float alpha = layout.has_alpha() ? sample(layout.channels - 1) : 1;
  return layout.channels < 3 ? Rgba{first, first, first, alpha} : Rgba{first, sample(1), sample(2), alpha};
}

Rgba Image::At(int x, int y) const {
  return stream_ != nullptr ? stream_->At(x, y) : TexelRow{Row(y), width_, layout_}.At(x);
}

const uint8_t* Image::StreamedRow(int y) const { return stream_->Row(y); }

void Image::FailForStream() { throw NeedsWholeImage(); }

void Image::Set(int x, int y, const Rgba& texel) {
  uint8_t* to = Row(y) + static_cast<size_t>(x) * layout_.bytes();
  for (int c = 0; c < layout_.channels; ++c) {
    const bool alpha = layout_.has_alpha() && c == layout_.channels - 1;
    StoreSample(to + c * SampleBytes(layout_.type), layout_.type, texel[alpha ? 3 : c]);
  }
}

void CheckLimits(const Limits& limits, uint64_t width, uint64_t height, uint64_t images) {
  if (width == 0 || height == 0 || images == 0) Fail("the image is empty ({}x{})", width, height);
  if (std::max(width, height) > limits.side) {
    Fail("{}x{} is over the limit of {} texels a side; --limit-side raises it", width, height, limits.side);
  }
  // Divisions, because the products could overflow.
  if (width > limits.texels / height / images) {
    Fail("{}x{}{} is over the limit of {} texels an image; --limit-texels raises it", width, height,
         images > 1 ? fmt::format("x{}", images) : "", limits.texels);
  }
  if (width > INT_MAX / 16 || height > INT_MAX / 16 / images)
    Fail("{}x{} is too large to address", width, height);
}

}  // namespace lintex
