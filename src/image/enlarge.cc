#include "image/enlarge.h"

#include <algorithm>

#include "base/parallel.h"
#include "image/half.h"

namespace lintex {
namespace {

// The two texels of an axis that a position lies between.
struct Neighbors {
  size_t first;
  size_t second;
  float share;  // Of the second.
};

std::vector<Neighbors> NeighborsAlong(int from, int to) {
  std::vector<Neighbors> all(static_cast<size_t>(to));
  for (int i = 0; i < to; ++i) {
    const double center = std::clamp((i + 0.5) * from / to - 0.5, 0.0, from - 1.0);
    const auto first = static_cast<size_t>(center);
    all[i] = {first, std::min<size_t>(first + 1, from - 1),
              static_cast<float>(center - static_cast<double>(first))};
  }
  return all;
}

template <typename Code>
struct CodeSamples {
  using Stored = Code;
  static float Load(const uint8_t* from) { return LoadAs<Stored>(from); }
  static Stored Round(float value) { return static_cast<Stored>(static_cast<int>(2 * value + 1) / 2); }
};

struct HalfSamples {
  using Stored = uint16_t;
  static float Load(const uint8_t* from) { return HalfToFloat(LoadAs<Stored>(from)); }
  static Stored Round(float value) { return FloatToHalf(value); }
};

template <typename Samples>
void WidenRow(const uint8_t* row, std::span<const Neighbors> across, size_t channels, float* out) {
  constexpr size_t kBytes = sizeof(typename Samples::Stored);
  for (const Neighbors& x : across) {
    for (size_t c = 0; c < channels; ++c) {
      const float first = Samples::Load(row + (x.first * channels + c) * kBytes);
      *out++ = first + x.share * (Samples::Load(row + (x.second * channels + c) * kBytes) - first);
    }
  }
}

template <typename Samples>
void EnlargeInto(const Texture& small, int level, Texture& large) {
  constexpr int kRowsAtOnce = 64;
  const Shape from = small.info.shape.AtLevel(level), to = large.info.shape;
  const std::vector<Neighbors> across = NeighborsAlong(from.width, to.width);
  const std::vector<Neighbors> down = NeighborsAlong(from.height, to.height);
  const auto channels = static_cast<size_t>(small.info.channels);
  const auto bands = static_cast<size_t>(DivideUp(to.height, kRowsAtOnce));
  ParallelFor(bands * to.pictures(), [&](size_t index) {
    const size_t picture = index / bands;
    const int top = static_cast<int>(index % bands) * kRowsAtOnce;
    const uint8_t* rows = small.levels[level].data() + picture * small.info.PictureBytes(level);
    const size_t count = channels * to.width;
    std::vector<float> upper(count), lower(count);
    const auto widen = [&](size_t y, std::vector<float>& out) {
      WidenRow<Samples>(rows + y * small.info.RowBytes(level), across, channels, out.data());
    };
    widen(down[top].first, lower);
    for (int y = top; y < std::min(top + kRowsAtOnce, to.height); ++y) {
      if (y == top || down[y].first != down[y - 1].first) {
        // Enlarging moves on by one row at a time.
        std::swap(upper, lower);
        widen(down[y].second, lower);
      }
      uint8_t* out = large.levels[0].data() + (picture * to.height + y) * large.info.RowBytes(0);
      const float *above = upper.data(), *below = lower.data();
      const float share = down[y].share;
      for (size_t i = 0; i < count; ++i)
        StoreAs(out + i * sizeof(typename Samples::Stored),
                Samples::Round(above[i] + share * (below[i] - above[i])));
    }
  });
}

}  // namespace

Texture EnlargeBilinearly(const Texture& texture, int level, Size size) {
  TextureInfo info = texture.info;
  info.shape.width = size.width;
  info.shape.height = size.height;
  info.levels = 1;
  Texture large(info);
  if (info.format == Format::kF16) {
    EnlargeInto<HalfSamples>(texture, level, large);
  } else if (info.format == Format::kU16) {
    EnlargeInto<CodeSamples<uint16_t>>(texture, level, large);
  } else {
    EnlargeInto<CodeSamples<uint8_t>>(texture, level, large);
  }
  return large;
}

}  // namespace lintex
