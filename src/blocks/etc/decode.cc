#include "blocks/etc/decode.h"

#include "base/bytes.h"
#include "blocks/etc/block.h"
#include "blocks/etc/tables.h"

namespace lintex::blocks::etc {
namespace {

using Rgb = std::array<int, 3>;
using Texel = std::array<uint8_t, 4>;

// Half a block or a whole one, with the bits numbered as in the specification.
class Word {
 public:
  explicit Word(const uint8_t* bits) : value_(SwapBytes(LoadAs<uint64_t>(bits))) {}

  int Bits(int high, int low) const {
    return static_cast<int>(value_ >> low & ((1U << (high - low + 1)) - 1));
  }
  int Bit(int at) const { return Bits(at, at); }

  int ColorIndex(int texel) const { return 2 * Bit(16 + ByColumn(texel)) + Bit(ByColumn(texel)); }
  int EacModifierOf(int texel) const {
    const int high = 47 - 3 * ByColumn(texel);
    return EacModifier(Bits(51, 48), Bits(high, high - 2));
  }

 private:
  uint64_t value_;
};

uint8_t ClampToByte(int value) { return static_cast<uint8_t>(std::clamp(value, 0, 255)); }

Texel Shifted(const Rgb& color, int by) {
  return {ClampToByte(color[0] + by), ClampToByte(color[1] + by), ClampToByte(color[2] + by), 255};
}

Rgb Expanded(Rgb codes, int bits) {
  for (int& code : codes) code = ExpandToByte(code, bits);
  return codes;
}

// The individual and the differential mode.
ByteBlock DecodeHalves(const Word& word, const std::array<Rgb, 2>& bases, bool is_opaque) {
  constexpr int kRankOfIndex[] = {2, 3, 1, 0};
  ByteBlock texels{};
  for (int i = 0; i < kTexels; ++i) {
    const int half = (word.Bit(32) != 0 ? i / kSide : i % kSide) / 2;
    const int index = word.ColorIndex(i);
    if (!is_opaque && index == kClearIndex) continue;
    const int modifier = kModifiers[word.Bits(39 - 3 * half, 37 - 3 * half)][kRankOfIndex[index]];
    texels[i] = Shifted(bases[half], !is_opaque && index == 0 ? 0 : modifier);
  }
  return texels;
}

ByteBlock Paint(const Word& word, std::array<Texel, 4> paints, bool is_opaque) {
  if (!is_opaque) paints[kClearIndex] = {};
  ByteBlock texels{};
  for (int i = 0; i < kTexels; ++i) texels[i] = paints[word.ColorIndex(i)];
  return texels;
}

ByteBlock DecodeT(const Word& word, bool is_opaque) {
  const Rgb first =
      Expanded({word.Bits(60, 59) << 2 | word.Bits(57, 56), word.Bits(55, 52), word.Bits(51, 48)}, 4);
  const Rgb second = Expanded({word.Bits(47, 44), word.Bits(43, 40), word.Bits(39, 36)}, 4);
  const int distance = kDistances[word.Bits(35, 34) << 1 | word.Bit(32)];
  return Paint(word,
               {Shifted(first, 0), Shifted(second, distance), Shifted(second, 0), Shifted(second, -distance)},
               is_opaque);
}

ByteBlock DecodeH(const Word& word, bool is_opaque) {
  const Rgb first = Expanded(
      {word.Bits(62, 59), word.Bits(58, 56) << 1 | word.Bit(52), word.Bit(51) << 3 | word.Bits(49, 47)}, 4);
  const Rgb second = Expanded({word.Bits(46, 43), word.Bits(42, 39), word.Bits(38, 35)}, 4);
  const int distance = kDistances[word.Bit(34) << 2 | word.Bit(32) << 1 | (first >= second ? 1 : 0)];
  return Paint(word,
               {Shifted(first, distance), Shifted(first, -distance), Shifted(second, distance),
                Shifted(second, -distance)},
               is_opaque);
}

ByteBlock DecodePlanar(const Word& word) {
  const auto color = [](int red, int green, int blue) {
    return Rgb{ExpandToByte(red, 6), ExpandToByte(green, 7), ExpandToByte(blue, 6)};
  };
  const Rgb origin = color(word.Bits(62, 57), word.Bit(56) << 6 | word.Bits(54, 49),
                           word.Bit(48) << 5 | word.Bits(44, 43) << 3 | word.Bits(41, 39));
  const Rgb right = color(word.Bits(38, 34) << 1 | word.Bit(32), word.Bits(31, 25), word.Bits(24, 19));
  const Rgb below = color(word.Bits(18, 13), word.Bits(12, 6), word.Bits(5, 0));
  ByteBlock texels{};
  for (int i = 0; i < kTexels; ++i) {
    for (int c = 0; c < 3; ++c)
      texels[i][c] = static_cast<uint8_t>(PlanarValue(origin[c], right[c], below[c], i));
    texels[i][3] = 255;
  }
  return texels;
}

// The first channel whose second base color is out of range picks one of the three other modes.
ByteBlock DecodeDifferential(const Word& word, bool is_opaque) {
  Rgb first{}, second{};
  for (int c = 0; c < 3; ++c) {
    first[c] = word.Bits(63 - 8 * c, 59 - 8 * c);
    second[c] = first[c] + (word.Bits(58 - 8 * c, 56 - 8 * c) ^ 4) - 4;
    if (second[c] < 0 || second[c] > 31)
      return c == 0 ? DecodeT(word, is_opaque) : c == 1 ? DecodeH(word, is_opaque) : DecodePlanar(word);
  }
  return DecodeHalves(word, {Expanded(first, 5), Expanded(second, 5)}, is_opaque);
}

// In 11 bits.
int EacOffset(const Word& word, int texel) {
  return word.EacModifierOf(texel) * std::max(8 * word.Bits(55, 52), 1);
}

}  // namespace

ByteBlock DecodeRgb(const uint8_t* bits) {
  const Word word(bits);
  if (word.Bit(33) != 0) return DecodeDifferential(word, /*is_opaque=*/true);
  return DecodeHalves(word,
                      {Expanded({word.Bits(63, 60), word.Bits(55, 52), word.Bits(47, 44)}, 4),
                       Expanded({word.Bits(59, 56), word.Bits(51, 48), word.Bits(43, 40)}, 4)},
                      /*is_opaque=*/true);
}

ByteBlock DecodePunchthrough(const uint8_t* bits) {
  const Word word(bits);
  return DecodeDifferential(word, word.Bit(33) != 0);
}

ByteBlock DecodeRgba(const uint8_t* bits) {
  ByteBlock texels = DecodeRgb(bits + 8);
  const Word word(bits);
  for (int i = 0; i < kTexels; ++i)
    texels[i][3] = ClampToByte(word.Bits(63, 56) + word.EacModifierOf(i) * word.Bits(55, 52));
  return texels;
}

WordBlock DecodeEac(const uint8_t* bits, int channels) {
  WordBlock texels{};
  for (auto& texel : texels) texel[3] = UINT16_MAX;
  for (int c = 0; c < channels; ++c, bits += 8) {
    const Word word(bits);
    for (int i = 0; i < kTexels; ++i) {
      const int code = std::clamp(8 * word.Bits(63, 56) + 4 + EacOffset(word, i), 0, 2047);
      texels[i][c] = static_cast<uint16_t>(code << 5 | code >> 6);
    }
  }
  return texels;
}

FloatBlock DecodeSignedEac(const uint8_t* bits, int channels) {
  FloatBlock texels{};
  for (int c = 0; c < channels; ++c, bits += 8) {
    const Word word(bits);
    const int base = std::max((word.Bits(63, 56) ^ 128) - 128, -127);
    for (int i = 0; i < kTexels; ++i)
      texels[i][c] = static_cast<float>(std::clamp(8 * base + EacOffset(word, i), -1023, 1023)) / 1023;
  }
  return texels;
}

}  // namespace lintex::blocks::etc
