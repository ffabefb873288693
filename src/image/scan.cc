#include "image/scan.h"

namespace lintex {
namespace {

template <typename Test>
bool Everywhere(const Image& image, Test test) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (!test(image.At(x, y))) return false;
    }
  }
  return true;
}

}  // namespace

bool AlphaIsEverywhere(const Image& image, float alpha) {
  if (!image.layout().has_alpha()) return alpha == 1;
  if (image.layout().type != SampleType::kU8)
    return Everywhere(image, [alpha](const Rgba& texel) { return texel[3] == alpha; });
  uint8_t code = 0;
  StoreSample(&code, SampleType::kU8, alpha);
  const size_t step = image.layout().bytes();
  for (int y = 0; y < image.height(); ++y) {
    const uint8_t* row = image.Row(y);
    int differences = 0;
    for (size_t at = step - 1; at < image.row_bytes(); at += step) differences |= row[at] ^ code;
    if (differences != 0) return false;
  }
  return true;
}

bool AlphaIsZeroOrOne(const Image& image) {
  return Everywhere(image, [](const Rgba& texel) { return texel[3] == 0 || texel[3] == 1; });
}

bool IsGrayEverywhere(const Image& image) {
  return image.layout().channels < 3 ||
         Everywhere(image, [](const Rgba& texel) { return texel[0] == texel[1] && texel[0] == texel[2]; });
}

bool BlueIsEverywhere(const Image& image, float blue) {
  return Everywhere(image, [blue](const Rgba& texel) { return texel[2] == blue; });
}

}  // namespace lintex
