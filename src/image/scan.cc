#include "image/scan.h"

#include <limits>

namespace lintex {
namespace {

bool HasTrait(const Rgba& texel, TexelTrait trait) {
  switch (trait) {
    case TexelTrait::kOpaque:
      return texel[3] == 1;
    case TexelTrait::kClear:
      return texel[3] == 0;
    case TexelTrait::kOpaqueOrClear:
      return texel[3] == 0 || texel[3] == 1;
    case TexelTrait::kGray:
      return texel[0] == texel[1] && texel[0] == texel[2];
    case TexelTrait::kWithoutBlue:
      break;
  }
  return texel[2] == 0;
}

// With no branch for each texel, so that the compiler can use vectors.
template <typename Sample, size_t kChannels>
bool AllCodesHaveTrait(const TexelRow& row, TexelTrait trait) {
  constexpr Sample kFull = std::numeric_limits<Sample>::max();
  constexpr size_t kGreen = kChannels < 3 ? 0 : 1, kBlue = 2 * kGreen, kAlpha = kChannels - 1;
  const auto is_always_zero = [&row](auto difference) {
    Sample differences = 0;
    const uint8_t* const end = row.texels + row.width * kChannels * sizeof(Sample);
    for (const uint8_t* texel = row.texels; texel != end; texel += kChannels * sizeof(Sample)) {
      const auto code = [texel](size_t channel) { return LoadAs<Sample>(texel + channel * sizeof(Sample)); };
      differences |= static_cast<Sample>(difference(code));
    }
    return differences == 0;
  };
  switch (trait) {
    case TexelTrait::kOpaque:
      return is_always_zero([](auto code) { return code(kAlpha) ^ kFull; });
    case TexelTrait::kClear:
      return is_always_zero([](auto code) { return code(kAlpha); });
    case TexelTrait::kOpaqueOrClear:
      return is_always_zero([](auto code) { return static_cast<Sample>(code(kAlpha) + 1) >> 1; });
    case TexelTrait::kGray:
      return is_always_zero([](auto code) { return (code(0) ^ code(kGreen)) | (code(0) ^ code(kBlue)); });
    case TexelTrait::kWithoutBlue:
      break;
  }
  return is_always_zero([](auto code) { return code(kBlue); });
}

// Texels of three channels suit no vector. So each byte is compared with that of the next sample, and those
// of blue, whose next sample is another texel's, are left out at the end.
template <typename Sample>
bool RgbCodesAreGray(const TexelRow& row) {
  constexpr size_t kTexelBytes = 3 * sizeof(Sample), kRunBytes = 48;
  constexpr int kRunTexels = kRunBytes / kTexelBytes;
  std::array<uint8_t, kRunBytes> differences{};
  TexelRow rest = row;
  for (; rest.width > kRunTexels; rest.width -= kRunTexels, rest.texels += kRunBytes) {
    for (size_t i = 0; i < kRunBytes; ++i) differences[i] |= rest.texels[i] ^ rest.texels[i + sizeof(Sample)];
  }
  for (size_t i = 0; i < kRunBytes; ++i) {
    if (differences[i] != 0 && i % kTexelBytes < 2 * sizeof(Sample)) return false;
  }
  return AllCodesHaveTrait<Sample, 3>(rest, TexelTrait::kGray);
}

template <typename Sample>
bool AllCodesHaveTrait(const TexelRow& row, TexelTrait trait) {
  if (trait == TexelTrait::kGray && row.layout.channels == 3) return RgbCodesAreGray<Sample>(row);
  constexpr std::array kByChannels = {AllCodesHaveTrait<Sample, 1>, AllCodesHaveTrait<Sample, 2>,
                                      AllCodesHaveTrait<Sample, 3>, AllCodesHaveTrait<Sample, 4>};
  return kByChannels[row.layout.channels - 1](row, trait);
}

}  // namespace

bool AllTexelsAre(const TexelRow& row, TexelTrait trait) {
  using enum TexelTrait;
  if (trait == kGray && row.layout.channels < 3) return true;
  if (trait != kGray && trait != kWithoutBlue && !row.layout.has_alpha()) return trait != kClear;
  if (row.layout.type == SampleType::kU8) return AllCodesHaveTrait<uint8_t>(row, trait);
  if (row.layout.type == SampleType::kU16) return AllCodesHaveTrait<uint16_t>(row, trait);
  for (int x = 0; x < row.width; ++x) {
    if (!HasTrait(row.At(x), trait)) return false;
  }
  return true;
}

bool AllTexelsAre(const Image& image, TexelTrait trait) {
  for (int y = 0; y < image.height(); ++y) {
    if (!AllTexelsAre(TexelRow{image.Row(y), image.width(), image.layout()}, trait)) return false;
  }
  return true;
}

}  // namespace lintex
