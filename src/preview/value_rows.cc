#include "preview/value_rows.h"

#include <algorithm>

namespace lintex::preview {

ValueRows::ValueRows(const Picture& picture, const kernels::RowKernels& kernels)
    : picture_(picture), kernels_(kernels) {
  const Side& side = picture.side;
  if (side.transfer == kLinear || side.layout().type != SampleType::kU8) return;
  for (int code = 0; code <= UINT8_MAX; ++code)
    curve_.push_back(static_cast<float>(ToLinear(side.transfer, code / 255.0, side.paper_white)));
}

void ValueRows::Read(int y, PlaneRow row) const {
  constexpr float kLargestValue = 1e18F;  // Its square is finite.
  const Side& side = picture_.side;
  const PixelLayout layout = side.layout();
  const auto width = static_cast<size_t>(picture_.width());
  const int colors = layout.channels < 3 ? 1 : 3;
  kernels::Planes planes = row.First(4);
  planes[colors] = row[3];
  kernels_.unpack(picture_.Row(y), layout, curve_.empty() ? nullptr : curve_.data(), planes, width);
  for (int c = 0; c < layout.channels && IsFloat(layout.type); ++c)
    kernels_.clamp(planes[c], -kLargestValue, kLargestValue, planes[c], width);
  for (int c = 0; c < colors && curve_.empty() && side.transfer != kLinear; ++c) {
    if (side.transfer == kSrgb) {
      kernels_.decode_srgb(row[c], row[c], width);
    } else {
      for (float& value : std::span(row[c], width))
        value = static_cast<float>(ToLinear(side.transfer, value, side.paper_white));
    }
    kernels_.clamp(row[c], -kLargestValue, kLargestValue, row[c], width);
  }
  for (int c = colors; c < 3; ++c) std::copy_n(row[0], width, row[c]);
  if (!side.Has('a')) std::fill_n(row[3], width, 1.0F);
}

StretchedRows::StretchedRows(const Picture& picture, Size part, Size size, const kernels::RowKernels& kernels)
    : rows_(picture, kernels), height_(picture.height()), part_(part), size_(size) {
  if (part.width == size.width && part.height == size.height) return;
  for (int x = 0; x < size.width; ++x) columns_.push_back(TapAt(x, size.width, part.width, picture.width()));
  held_ = PlaneRows(std::max(size.width, picture.width()), 4, 3);
}

StretchedRows::Tap StretchedRows::TapAt(int position, int size, int part, int whole) {
  const double at = std::clamp((position + 0.5) * part / size - 0.5, 0.0, whole - 1.0);
  const auto first = static_cast<int>(at);
  return {first, std::min(first + 1, whole - 1), static_cast<float>(at - first)};
}

PlaneRow StretchedRows::WidenedRow(int y) {
  const PlaneRow row = held_[y % 2], read = held_[2];
  if (std::exchange(held_rows_[y % 2], y) == y) return row;
  rows_.Read(y, read);
  for (int c = 0; c < 4; ++c) {
    const float* in = read[c];
    std::ranges::transform(columns_, row[c], [in](const Tap& tap) {
      return in[tap.first] + (in[tap.second] - in[tap.first]) * tap.share;
    });
  }
  return row;
}

void StretchedRows::Read(int y, PlaneRow row) {
  if (columns_.empty()) return rows_.Read(y, row);
  const Tap tap = TapAt(y, size_.height, part_.height, height_);
  const PlaneRow above = WidenedRow(tap.first), below = WidenedRow(tap.second);
  for (int c = 0; c < 4; ++c) {
    std::transform(above[c], above[c] + size_.width, below[c], row[c],
                   [share = tap.share](float a, float b) { return a + (b - a) * share; });
  }
}

}  // namespace lintex::preview
