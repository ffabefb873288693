#include "codecs/png.h"
#include "codecs/png/chunks.h"
#include "codecs/png/rows.h"

namespace lintex {
namespace {

// Turns stored texels into plain samples: palettes, color keys, depths below 8 and byte order.
class Expander {
 public:
  explicit Expander(const PngFile& file) : header_(file.header) {
    layout_ = {header_.depth == 16 ? SampleType::kU16 : SampleType::kU8, header_.channels()};
    const ByteView transparency = file.Find("tRNS").value_or(ByteView());
    if (header_.color_type == PngColorType::kPalette) {
      const ByteView colors = file.Find("PLTE").value_or(ByteView());
      if (colors.empty() || colors.size() % 3 != 0) Fail("the PNG has no valid PLTE chunk, so no palette");
      for (size_t i = 0; i < colors.size() / 3; ++i) {
        palette_.push_back({colors[3 * i], colors[3 * i + 1], colors[3 * i + 2],
                            i < transparency.size() ? transparency[i] : uint8_t{255}});
      }
      layout_.channels = transparency.empty() ? 3 : 4;
    } else if (!layout_.has_alpha() && transparency.size() == 2 * static_cast<size_t>(layout_.channels)) {
      for (size_t i = 0; i < transparency.size(); i += 2)
        key_.push_back(ReadBig<uint16_t>(transparency, i) & Largest());
      ++layout_.channels;
    }
  }

  PixelLayout layout() const { return layout_; }
  bool KeepsSize() const { return palette_.empty() && key_.empty() && header_.depth >= 8; }

  void ExpandRow(const uint8_t* row, const PngPass& pass, uint8_t* to) const {
    const size_t channels = static_cast<size_t>(header_.channels());
    to += pass.left * layout_.bytes();
    for (size_t x = 0; x < pass.width; ++x, to += pass.step_x * layout_.bytes()) {
      if (!palette_.empty()) {
        const uint32_t index = Sample(row, x);
        if (index >= palette_.size())
          Fail("palette index {} is past the palette's {} colors", index, palette_.size());
        for (int c = 0; c < layout_.channels; ++c) to[c] = palette_[index][c];
        continue;
      }
      bool is_key = true;
      for (size_t c = 0; c < channels; ++c) {
        const uint32_t value = Sample(row, x * channels + c);
        is_key = is_key && !key_.empty() && value == key_[c];
        Put(to, c, value);
      }
      if (!key_.empty()) Put(to, channels, is_key ? 0 : Largest());
    }
  }

 private:
  uint32_t Largest() const { return (1U << header_.depth) - 1; }

  uint32_t Sample(const uint8_t* row, size_t index) const {
    if (header_.depth == 16) return row[2 * index] << 8 | row[2 * index + 1];
    const size_t bit = index * header_.depth;
    return row[bit / 8] >> (8 - header_.depth - bit % 8) & Largest();
  }

  void Put(uint8_t* texel, size_t channel, uint32_t value) const {
    if (header_.depth == 16) return StoreAs(texel + 2 * channel, static_cast<uint16_t>(value));
    texel[channel] = static_cast<uint8_t>(header_.depth == 8 ? value : value * (255 / Largest()));
  }

  PngHeader header_;
  PixelLayout layout_;
  std::vector<std::array<uint8_t, 4>> palette_;
  std::vector<uint32_t> key_;
};

Image ReadPixels(const PngFile& file, Simd simd) {
  const Expander expander(file);
  const std::vector<PngPass> passes = PassesOf(file.header);
  Buffer rows = ReadPngRows(file, passes, simd);
  const auto width = static_cast<int>(file.header.width);
  const auto height = static_cast<int>(file.header.height);
  if (expander.KeepsSize() && !file.header.interlaced) {
    // The usual case: the rows are used where they were inflated.
    Image image(width, height, expander.layout(), std::move(rows), 1, passes[0].stride);
    for (int y = 0; y < height && file.header.depth == 16; ++y)
      SwapSampleBytes({image.Row(y), image.row_bytes()});
    return image;
  }
  Image image(width, height, expander.layout());
  for (const PngPass& pass : passes) {
    for (uint32_t y = 0; y < pass.height; ++y) {
      expander.ExpandRow(rows.data() + pass.offset + y * pass.stride + 1, pass,
                         image.Row(static_cast<int>(pass.top + y * pass.step_y)));
    }
  }
  return image;
}

}  // namespace

SourceImage DecodePng(ByteView bytes, const DecodeOptions& options) {
  const PngHeader header = ReadPngHeader(bytes);
  CheckLimits(options.limits, header.width, header.height);
  const PngFile file = ReadPngChunks(bytes);
  return DescribePng(file, ReadPixels(file, options.simd));
}

DecodedSize EstimatePngSize(ByteView bytes) {
  const PngHeader header = ReadPngHeader(bytes);
  const bool expands = header.interlaced || header.depth < 8 || header.color_type == PngColorType::kPalette;
  return {uint64_t{header.width} * header.height, header.RowBytes(1) + (!expands             ? 0
                                                                        : header.depth == 16 ? 8
                                                                                             : 4)};
}

}  // namespace lintex
