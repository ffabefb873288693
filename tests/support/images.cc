#include "support/images.h"

#include <random>

#include "codecs/decode.h"
#include "helper/reader_programs.h"

namespace lintex::test {

Image MakeImage(int width, int height, PixelLayout layout, const std::vector<double>& samples) {
  Image image(width, height, layout);
  const double largest = IsFloat(layout.type) ? 1 : layout.type == SampleType::kU8 ? 255 : 65535;
  const size_t bytes = SampleBytes(layout.type);
  for (size_t i = 0; i < image.row_bytes() * height / bytes; ++i) {
    StoreSample(image.Row(0) + i * bytes, layout.type,
                static_cast<float>(samples[i % samples.size()] / largest));
  }
  return image;
}

Image NoiseImage(int width, int height, PixelLayout layout, unsigned seed) {
  std::mt19937 random(seed);
  Image image(width, height, layout);
  uint8_t* end = image.Row(0) + image.row_bytes() * height;
  for (uint8_t* at = image.Row(0); at < end; at += SampleBytes(layout.type)) {
    StoreSample(at, layout.type, static_cast<float>(random() >> 8) * 0x1p-24F);
  }
  return image;
}

SourceImage AsSource(Image pixels) {
  const Shape shape = {pixels.width(), pixels.height()};
  return {.pixels = std::move(pixels), .shape = shape};
}

std::array<int, 4> Codes8(const Image& image, int x, int y) {
  const Rgba texel = image.At(x, y);
  std::array<int, 4> codes{};
  for (size_t c = 0; c < 4; ++c) codes[c] = static_cast<int>(std::lround(texel[c] * 255));
  return codes;
}

SourceImage LoadImage(const fs::path& path) {
  return DecodeImage(ReadBytes(path), LowerExtension(path),
                     {.stored_mips = true, .helper = &ReaderPrograms()});
}

}  // namespace lintex::test
