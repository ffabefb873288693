#include "codecs/texels/bands.h"

#include <cmath>
#include <limits>

#include "blocks/codec.h"
#include "image/half.h"

namespace lintex {
namespace {

uint32_t LargestCode(int bits) { return static_cast<uint32_t>((uint64_t{1} << bits) - 1); }

// Reads only the bytes that the field touches.
uint32_t LoadField(const uint8_t* texel, BitField field) {
  uint64_t bits = 0;
  for (int byte = (field.offset + field.bits - 1) / 8; byte >= field.offset / 8; --byte) {
    bits = bits << 8 | texel[byte];
  }
  return static_cast<uint32_t>(bits >> field.offset % 8) & LargestCode(field.bits);
}

// `convert` takes a field's code, its width in bits, its channel and the whole texel.
template <typename Convert>
BandDecoder FieldDecoder(const TexelFormat& format, Convert convert) {
  return [format, convert](const uint8_t* stored, int width, uint8_t* rgba) {
    for (int c = 0; c < 4; ++c) {
      const BitField field = format.fields[c];
      for (size_t x = 0; field.bits > 0 && x < static_cast<size_t>(width); ++x) {
        const uint8_t* texel = stored + x * format.block_bytes;
        const auto sample = convert(LoadField(texel, field), field.bits, c, texel);
        StoreAs(rgba + (4 * x + c) * sizeof(sample), sample);
      }
    }
    return size_t{0};
  };
}

template <typename Sample>
BandDecoder UnormDecoder(const TexelFormat& format) {
  return FieldDecoder(format, [](uint32_t code, int bits, int, const uint8_t*) {
    if constexpr (std::is_integral_v<Sample>) {
      if (bits == 8 * sizeof(Sample)) return static_cast<Sample>(code);
      const uint32_t largest = LargestCode(bits);
      return static_cast<Sample>((code * std::numeric_limits<Sample>::max() + largest / 2) / largest);
    } else {
      return static_cast<Sample>(static_cast<double>(code) / LargestCode(bits));
    }
  });
}

double SignedValue(uint32_t code, int bits) {
  const double half_range = std::ldexp(1.0, bits - 1);
  return code < half_range ? code : code - 2 * half_range;
}

float FromSnorm(uint32_t code, int bits, int, const uint8_t*) {
  const double largest = std::max(std::ldexp(1.0, bits - 1) - 1, 1.0);
  return static_cast<float>(std::max(SignedValue(code, bits) / largest, -1.0));
}

float FromUint(uint32_t code, int, int, const uint8_t*) { return static_cast<float>(code); }

float FromSint(uint32_t code, int bits, int, const uint8_t*) {
  return static_cast<float>(SignedValue(code, bits));
}

float FromXrBias(uint32_t code, int, int channel, const uint8_t*) {
  const auto value = static_cast<float>(code);
  return channel == 3 ? value / 3 : (value - 384) / 510;
}

// The 10- and 11-bit floats are halves without the sign and the lowest bits.
uint16_t FromSmallFloat(uint32_t code, int bits, int, const uint8_t*) {
  return static_cast<uint16_t>(bits == 16 ? code : code << (15 - bits));
}

uint16_t FromSharedExponent(uint32_t mantissa, int, int, const uint8_t* texel) {
  return FloatToHalf(std::ldexp(static_cast<float>(mantissa), (texel[3] >> 3) - 24));
}

BandDecoder SingleTexelDecoder(const TexelFormat& format) {
  const SampleType type = format.DecodedType();
  switch (format.numeric) {
    case Numeric::kSnorm:
      return FieldDecoder(format, FromSnorm);
    case Numeric::kSint:
      return FieldDecoder(format, FromSint);
    case Numeric::kBiased:
      return FieldDecoder(format, FromXrBias);
    case Numeric::kUfloat:
    case Numeric::kSfloat:
      if (format.packing == Packing::kSharedExponent) return FieldDecoder(format, FromSharedExponent);
      if (type == SampleType::kF16) return FieldDecoder(format, FromSmallFloat);
      return FieldDecoder(format, [](uint32_t code, int, int, const uint8_t*) { return code; });
    case Numeric::kUint:
      if (IsFloat(type)) return FieldDecoder(format, FromUint);
      break;  // The codes stay as they are.
    case Numeric::kUnorm:
    case Numeric::kSrgbUnorm:
      break;
  }
  if (type == SampleType::kU8) return UnormDecoder<uint8_t>(format);
  return type == SampleType::kU16 ? UnormDecoder<uint16_t>(format) : UnormDecoder<float>(format);
}

BandDecoder BlockDecoder(const TexelFormat& format) {
  const auto codec = std::make_shared<blocks::BlockCodec>(format);
  return [format, codec, decoded = Bytes()](const uint8_t* stored, int width, uint8_t* rgba) mutable {
    const size_t count = width / format.block_width;
    const size_t rows = format.block_height;
    const size_t row_bytes = codec->DecodedBlockBytes() / rows;
    decoded.resize(count * rows * row_bytes);
    codec->Decode(stored, count, decoded.data());
    for (size_t y = 0; y < rows; ++y) {
      for (size_t block = 0; block < count; ++block)
        std::memcpy(rgba + (y * count + block) * row_bytes, &decoded[(block * rows + y) * row_bytes],
                    row_bytes);
    }
    return codec->CountIllegal(stored, count, decoded.data());
  };
}

}  // namespace

BandDecoder MakeBandDecoder(const TexelFormat& format) {
  return format.is_block() ? BlockDecoder(format) : SingleTexelDecoder(format);
}

}  // namespace lintex
