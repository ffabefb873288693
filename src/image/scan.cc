#include "image/scan.h"

#include "image/pixel_stream.h"

namespace lintex {
namespace {

template <typename Test>
bool AllTexels(const TexelRow& row, Test test) {
  for (int x = 0; x < row.width; ++x) {
    if (!test(row.At(x))) return false;
  }
  return true;
}

// The quick way for 8 bits: whether `difference` of each texel's bytes is 0.
template <typename Difference>
bool AllBytesAgree(const TexelRow& row, Difference difference) {
  const size_t step = row.layout.bytes();
  int differences = 0;
  for (size_t at = 0; at < step * row.width; at += step) differences |= difference(row.texels + at);
  return differences == 0;
}

bool RowHasAlpha(const TexelRow& row, float alpha) {
  if (row.layout.type != SampleType::kU8)
    return AllTexels(row, [alpha](const Rgba& texel) { return texel[3] == alpha; });
  uint8_t code = 0;
  StoreSample(&code, SampleType::kU8, alpha);
  return AllBytesAgree(
      row, [code, last = row.layout.channels - 1](const uint8_t* texel) { return texel[last] ^ code; });
}

bool RowIsCutout(const TexelRow& row, float) {
  return AllTexels(row, [](const Rgba& texel) { return texel[3] == 0 || texel[3] == 1; });
}

bool RowIsGray(const TexelRow& row, float) {
  if (row.layout.type == SampleType::kU8)
    return AllBytesAgree(row,
                         [](const uint8_t* texel) { return (texel[0] ^ texel[1]) | (texel[0] ^ texel[2]); });
  return AllTexels(row, [](const Rgba& texel) { return texel[0] == texel[1] && texel[0] == texel[2]; });
}

bool RowHasBlue(const TexelRow& row, float blue) {
  return AllTexels(row, [blue](const Rgba& texel) { return texel[2] == blue; });
}

}  // namespace

bool HoldsInEachRow(const Image& image, RowTest test) {
  if (image.stream() != nullptr) return image.stream()->HoldsEverywhere(test);
  for (int y = 0; y < image.height(); ++y) {
    if (!test({image.Row(y), image.width(), image.layout()})) return false;
  }
  return true;
}

bool AlphaIsEverywhere(const Image& image, float alpha) {
  return image.layout().has_alpha() ? HoldsInEachRow(image, {RowHasAlpha, alpha}) : alpha == 1;
}

bool AlphaIsZeroOrOne(const Image& image) { return HoldsInEachRow(image, {RowIsCutout}); }

bool IsGrayEverywhere(const Image& image) {
  return image.layout().channels < 3 || HoldsInEachRow(image, {RowIsGray});
}

bool BlueIsEverywhere(const Image& image, float blue) { return HoldsInEachRow(image, {RowHasBlue, blue}); }

}  // namespace lintex
