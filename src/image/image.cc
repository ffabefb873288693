#include "image/image.h"

#include <algorithm>
#include <climits>
#include <stdexcept>

#include "image/half.h"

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
    : Image(width, height, layout, Buffer(layout.bytes() * width * height), 0, layout.bytes() * width) {}

Image::Image(int width, int height, PixelLayout layout, Buffer storage, size_t offset, size_t stride)
    : width_(width), height_(height), layout_(layout), stride_(stride) {
  const auto owner = std::make_shared<Buffer>(std::move(storage));
  first_row_ = {owner, owner->data() + offset};
}

Image Image::WithoutRows(int width, int height, PixelLayout layout) {
  Image image;
  image.width_ = width;
  image.height_ = height;
  image.layout_ = layout;
  return image;
}

Image Image::Unshared() && {
  if (first_row_.use_count() == 1) return std::move(*this);
  Image copy(width_, height_, layout_);
  for (int y = 0; y < height_; ++y) std::copy_n(Row(y), row_bytes(), copy.Row(y));
  return copy;
}

Rgba TexelRow::At(int x) const {
  const uint8_t* texel = texels + static_cast<size_t>(x) * layout.bytes();
  const auto sample = [&](int c) { return LoadSample(texel + c * SampleBytes(layout.type), layout.type); };
  const float first = sample(0);
  const float alpha = layout.has_alpha() ? sample(layout.channels - 1) : 1;
  return layout.channels < 3 ? Rgba{first, first, first, alpha} : Rgba{first, sample(1), sample(2), alpha};
}

Rgba Image::At(int x, int y) const { return TexelRow{Row(y), width_, layout_}.At(x); }

void Image::FailWithoutRows() {
  throw std::logic_error("the texels of an image without rows were asked for");
}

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
