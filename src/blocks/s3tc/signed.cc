#include "blocks/s3tc/signed.h"

#include <cmath>

#include "blocks/s3tc/decode.h"

namespace lintex::blocks::s3tc {

void FlipSigns(std::span<uint8_t> words) {
  for (size_t at = 0; at < words.size(); at += kWordBytes) {
    words[at] ^= 0x80;
    words[at + 1] ^= 0x80;
  }
}

ByteBlock DecodeBiased(const uint8_t* bits, int channels) {
  const FloatBlock values = channels == 1 ? DecodeBc4Signed(bits) : DecodeBc5Signed(bits);
  ByteBlock texels;
  for (int i = 0; i < kTexels; ++i) {
    texels[i] = {0, 0, 0, 255};
    for (int c = 0; c < channels; ++c)
      texels[i][c] = static_cast<uint8_t>(std::lround(values[i][c] * 127) + 128);
  }
  return texels;
}

}  // namespace lintex::blocks::s3tc
