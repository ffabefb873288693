#include "blocks/s3tc/decode.h"

#include "base/bytes.h"

namespace lintex::blocks::s3tc {
namespace {

std::array<uint8_t, 4> FromRgb565(int color) {
  return {static_cast<uint8_t>(ExpandToByte(color >> 11, 5)),
          static_cast<uint8_t>(ExpandToByte(color >> 5 & 63, 6)),
          static_cast<uint8_t>(ExpandToByte(color & 31, 5)), 255};
}

// One channel: eight values from `a` to `b`, or six and the two ends of the range.
template <typename Sample>
void DecodeRamp(const uint8_t* bits, Sample a, Sample b, bool has_eight, Sample low, Sample high, int channel,
                RgbaBlock<Sample>& texels) {
  std::array<Sample, 8> palette = {a, b, 0, 0, 0, 0, low, high};
  const Sample steps = has_eight ? 7 : 5;
  for (int i = 1; static_cast<Sample>(i) < steps; ++i) {
    const auto step = static_cast<Sample>(i);
    palette[i + 1] = static_cast<Sample>(((steps - step) * a + step * b) / steps);
  }
  const uint64_t indices = LoadAs<uint64_t>(bits) >> 16;
  for (int i = 0; i < kTexels; ++i) texels[i][channel] = palette[indices >> 3 * i & 7];
}

void DecodeChannel(const uint8_t* bits, int channel, ByteBlock& texels) {
  DecodeRamp<uint8_t>(bits, bits[0], bits[1], bits[0] > bits[1], 0, 255, channel, texels);
}

void DecodeChannel(const uint8_t* bits, int channel, FloatBlock& texels) {
  const auto a = LoadAs<int8_t>(bits), b = LoadAs<int8_t>(bits + 1);
  const auto value = [](int8_t code) { return std::max(static_cast<float>(code) / 127, -1.0F); };
  DecodeRamp<float>(bits, value(a), value(b), a > b, -1, 1, channel, texels);
}

template <typename Sample>
RgbaBlock<Sample> DecodeChannels(const uint8_t* bits, int channels, Sample opaque) {
  RgbaBlock<Sample> texels;
  texels.fill({0, 0, 0, opaque});
  for (int c = 0; c < channels; ++c) DecodeChannel(bits + 8 * c, c, texels);
  return texels;
}

}  // namespace

ByteBlock DecodeColors(const uint8_t* bits, bool has_second_mode) {
  const auto first = LoadAs<uint16_t>(bits), second = LoadAs<uint16_t>(bits + 2);
  std::array<std::array<uint8_t, 4>, 4> palette = {FromRgb565(first), FromRgb565(second)};
  for (int c = 0; c < 4; ++c) {
    const int a = palette[0][c], b = palette[1][c];
    if (has_second_mode && first <= second) {
      palette[2][c] = static_cast<uint8_t>((a + b) / 2);
    } else {
      palette[2][c] = static_cast<uint8_t>((2 * a + b) / 3);
      palette[3][c] = static_cast<uint8_t>((a + 2 * b) / 3);
    }
  }
  const auto indices = LoadAs<uint32_t>(bits + 4);
  ByteBlock texels;
  for (int i = 0; i < kTexels; ++i) texels[i] = palette[indices >> 2 * i & 3];
  return texels;
}

ByteBlock DecodeBc1(const uint8_t* bits) { return DecodeColors(bits, true); }

ByteBlock DecodeBc2(const uint8_t* bits) {
  ByteBlock texels = DecodeColors(bits + 8, false);
  const auto alpha = LoadAs<uint64_t>(bits);
  for (int i = 0; i < kTexels; ++i) texels[i][3] = static_cast<uint8_t>((alpha >> 4 * i & 15) * 17);
  return texels;
}

ByteBlock DecodeBc3(const uint8_t* bits) {
  ByteBlock texels = DecodeColors(bits + 8, false);
  DecodeChannel(bits, 3, texels);
  return texels;
}

ByteBlock DecodeBc4(const uint8_t* bits) { return DecodeChannels<uint8_t>(bits, 1, 255); }
ByteBlock DecodeBc5(const uint8_t* bits) { return DecodeChannels<uint8_t>(bits, 2, 255); }
FloatBlock DecodeBc4Signed(const uint8_t* bits) { return DecodeChannels<float>(bits, 1, 1); }
FloatBlock DecodeBc5Signed(const uint8_t* bits) { return DecodeChannels<float>(bits, 2, 1); }

}  // namespace lintex::blocks::s3tc
