#include <libdeflate.h>

#include <cstdlib>

#include "codecs/png.h"
#include "codecs/png/chunks.h"
#include "codecs/zlib_stream.h"
#include "kernels/unfilter.h"

namespace lintex {
namespace {

using kernels::PngFilter;

constexpr size_t kPieceBytes = size_t{1} << 20;  // Of rows that are compressed together.
constexpr size_t kTrialBytes = size_t{1} << 15;

enum class Filtering { kNone, kByRow };

// Picks each row's filter by the smallest sum of residuals, as the specification suggests.
class RowFilter {
 public:
  RowFilter(size_t row_bytes, PixelLayout layout)
      : size_(row_bytes), layout_(layout), row_(size_ + kMargin), above_(size_ + kMargin), trial_(size_) {}

  // Makes `texels` the current row.
  void Next(const uint8_t* texels) {
    std::swap(row_, above_);
    uint8_t* row = row_.data() + kMargin;
    const size_t size = size_;
    std::copy_n(texels, size, row);
    if (layout_.type != SampleType::kU16) return;
    for (size_t i = 0; i < size; i += 2) std::swap(row[i], row[i + 1]);
  }

  void WriteTo(uint8_t* out, Filtering filtering) {
    if (filtering == Filtering::kNone) {
      out[0] = static_cast<uint8_t>(PngFilter::kNone);
      std::copy_n(row_.data() + kMargin, size_, out + 1);
      return;
    }
    best_ = UINT64_MAX;
    Try(PngFilter::kUp, out, [](uint8_t, uint8_t up, uint8_t) { return up; });
    Try(PngFilter::kSub, out, [](uint8_t left, uint8_t, uint8_t) { return left; });
    Try(PngFilter::kAverage, out, [](uint8_t left, uint8_t up, uint8_t) { return (left + up) / 2; });
    Try(PngFilter::kPaeth, out,
        [](uint8_t left, uint8_t up, uint8_t corner) { return kernels::Paeth(left, up, corner); });
    Try(PngFilter::kNone, out, [](uint8_t, uint8_t, uint8_t) { return 0; });
  }

 private:
  static constexpr size_t kMargin = 8;  // Of zeros, left of the first texel.

  template <typename Predict>
  void Try(PngFilter filter, uint8_t* out, Predict predict) {
    const uint8_t* row = row_.data() + kMargin;
    const uint8_t* above = above_.data() + kMargin;
    const uint8_t* left = row - layout_.bytes();
    const uint8_t* corner = above - layout_.bytes();
    uint8_t* trial = trial_.data();
    const size_t size = size_;
    for (size_t i = 0; i < size; ++i)
      trial[i] = static_cast<uint8_t>(row[i] - predict(left[i], above[i], corner[i]));
    uint32_t cost = 0;
    for (size_t i = 0; i < size; ++i) cost += std::abs((trial[i] ^ 0x80) - 0x80);
    if (cost >= best_) return;
    best_ = cost;
    out[0] = static_cast<uint8_t>(filter);
    std::copy_n(trial, size, out + 1);
  }

  size_t size_;
  PixelLayout layout_;
  Bytes row_, above_, trial_;
  uint64_t best_ = 0;
};

Bytes Encode(int width, int height, PixelLayout layout, const uint8_t* texels, size_t stride,
             ByteView chunks) {
  const size_t row_bytes = static_cast<size_t>(width) * layout.bytes();
  const size_t piece_rows = DivideUp(kPieceBytes, row_bytes);
  const auto rows = static_cast<size_t>(height);
  const auto filtered = [&](size_t first, size_t count, Filtering filtering) {
    Bytes bytes(count * (row_bytes + 1));
    RowFilter filter(row_bytes, layout);
    if (first > 0) filter.Next(texels + (first - 1) * stride);
    for (size_t y = 0; y < count; ++y) {
      filter.Next(texels + (first + y) * stride);
      filter.WriteTo(bytes.data() + y * (row_bytes + 1), filtering);
    }
    return bytes;
  };
  const std::vector<Bytes> parts = DeflatePieces(DivideUp(rows, piece_rows), [&](size_t piece) {
    const size_t first = piece * piece_rows;
    const size_t count = std::min(piece_rows, rows - first);
    // Filters double the size of a picture that has few distinct values, as 16 bits made from 8 do.
    const size_t tried = std::min(count, DivideUp(kTrialBytes, row_bytes));
    const auto trial = [&](Filtering filtering) {
      return DeflatedSize(filtered(first + (count - tried) / 2, tried, filtering));
    };
    return filtered(
        first, count,
        trial(Filtering::kNone) < trial(Filtering::kByRow) ? Filtering::kNone : Filtering::kByRow);
  });

  using enum PngColorType;
  constexpr PngColorType kTypes[] = {kGray, kGrayAlpha, kRgb, kRgba};
  Bytes header;
  AppendBig(header, static_cast<uint32_t>(width));
  AppendBig(header, static_cast<uint32_t>(height));
  Append(header, Bytes{static_cast<uint8_t>(8 * SampleBytes(layout.type)),
                       static_cast<uint8_t>(kTypes[layout.channels - 1]), 0, 0, 0});

  size_t size = chunks.size() + 64;
  for (const Bytes& part : parts) size += part.size() + 12;
  Bytes out;
  out.reserve(size);
  Append(out, kPngSignature);
  AppendPngChunk(out, "IHDR", header);
  Append(out, chunks);
  for (const Bytes& part : parts) AppendPngChunk(out, "IDAT", part);
  AppendPngChunk(out, "IEND", {});
  return out;
}

}  // namespace

void AppendPngChunk(Bytes& out, std::string_view type, ByteView data) {
  AppendBig(out, static_cast<uint32_t>(data.size()));
  const size_t start = out.size();
  Append(out, type);
  Append(out, data);
  AppendBig<uint32_t>(out, libdeflate_crc32(0, out.data() + start, out.size() - start));
}

Bytes EncodePng(const Image& image, ByteView chunks) {
  return Encode(image.width(), image.height(), image.layout(), image.Row(0), image.stride(), chunks);
}

Bytes EncodePng(const Texture& texture) {
  const TextureInfo& info = texture.info;
  return Encode(info.shape.width, info.shape.height, {InfoOf(info.format).sample.value(), info.channels},
                texture.levels[0].data(), info.RowBytes(0), MakePngTags(info));
}

}  // namespace lintex
