#include "codecs/texels/bands.h"

#include <cmath>
#include <limits>

#include "blocks/astc.h"
#include "blocks/bc6h/block.h"
#include "blocks/bc7/block.h"
#include "blocks/s3tc/decode.h"
#include "image/half.h"

namespace lintex {
namespace {

uint32_t LargestCode(int bits) { return static_cast<uint32_t>((uint64_t{1} << bits) - 1); }

// Reads only the bytes that the field touches.
uint32_t LoadField(const uint8_t* texel, Field field) {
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
      const Field field = format.fields[c];
      for (size_t x = 0; field.bits > 0 && x < static_cast<size_t>(width); ++x) {
        const uint8_t* texel = stored + x * format.block_bytes;
        const auto sample = convert(LoadField(texel, field), field.bits, c, texel);
        StoreAs(rgba + (4 * x + c) * sizeof(sample), sample);
      }
    }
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

float FromSnorm(uint32_t code, int bits, int, const uint8_t*) {
  const double half_range = std::ldexp(1.0, bits - 1);
  const double value = code < half_range ? code : code - 2 * half_range;
  return static_cast<float>(std::max(value / std::max(half_range - 1, 1.0), -1.0));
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

BandDecoder PlainDecoder(const TexelFormat& format) {
  const SampleType type = SampleTypeOf(format);
  if (format.numeric == Numeric::kSnorm) return FieldDecoder(format, FromSnorm);
  if (format.numeric == Numeric::kXrBias) return FieldDecoder(format, FromXrBias);
  if (type == SampleType::kF16) return FieldDecoder(format, FromSmallFloat);
  if (format.is_float())
    return FieldDecoder(format, [](uint32_t code, int, int, const uint8_t*) { return code; });
  if (type == SampleType::kU8) return UnormDecoder<uint8_t>(format);
  return type == SampleType::kU16 ? UnormDecoder<uint16_t>(format) : UnormDecoder<float>(format);
}

template <typename Sample>
BandDecoder BlockDecoder(const TexelFormat& format, blocks::RgbaBlock<Sample> (*decode)(const uint8_t*)) {
  return [block_bytes = format.block_bytes, decode](const uint8_t* stored, int width, uint8_t* rgba) {
    constexpr size_t kTexelBytes = 4 * sizeof(Sample);
    for (size_t x = 0; x < static_cast<size_t>(width); x += blocks::kSide, stored += block_bytes) {
      const blocks::RgbaBlock<Sample> texels = decode(stored);
      for (size_t y = 0; y < blocks::kSide; ++y) {
        std::memcpy(rgba + (y * width + x) * kTexelBytes, texels.data() + y * blocks::kSide,
                    blocks::kSide * kTexelBytes);
      }
    }
  };
}

BandDecoder AstcDecoder(const TexelFormat& format) {
  using enum blocks::AstcProfile;
  const auto profile = format.is_float() ? kFloat : format.numeric == Numeric::kUnorm ? kUnorm : kSrgbUnorm;
  const auto codec = std::make_shared<blocks::AstcCodec>(
      blocks::AstcCodec::ForDecoding({format.block_width, format.block_height, profile}));
  return [codec, height = format.block_height](const uint8_t* stored, int width, uint8_t* rgba) {
    codec->Decode(stored, width, height, rgba);
  };
}

}  // namespace

SampleType SampleTypeOf(const TexelFormat& format) {
  if (format.numeric == Numeric::kSnorm || format.numeric == Numeric::kXrBias) return SampleType::kF32;
  int bits = 0;
  for (const Field& field : format.fields) bits = std::max(bits, field.bits);
  if (bits > 16) return SampleType::kF32;
  if (format.is_float()) return SampleType::kF16;
  return bits > 8 ? SampleType::kU16 : SampleType::kU8;
}

BandDecoder MakeBandDecoder(const TexelFormat& format) {
  using namespace blocks;
  const bool is_signed = format.numeric == Numeric::kSnorm || format.numeric == Numeric::kSfloat;
  switch (format.packing) {
    case Packing::kFields:
      break;
    case Packing::kSharedExponent:
      return FieldDecoder(format, FromSharedExponent);
    case Packing::kBc1:
      return BlockDecoder(format, s3tc::DecodeBc1);
    case Packing::kBc2:
      return BlockDecoder(format, s3tc::DecodeBc2);
    case Packing::kBc3:
      return BlockDecoder(format, s3tc::DecodeBc3);
    case Packing::kBc4:
      return is_signed ? BlockDecoder(format, s3tc::DecodeBc4Signed) : BlockDecoder(format, s3tc::DecodeBc4);
    case Packing::kBc5:
      return is_signed ? BlockDecoder(format, s3tc::DecodeBc5Signed) : BlockDecoder(format, s3tc::DecodeBc5);
    case Packing::kBc6h:
      return BlockDecoder(format, is_signed ? bc6h::DecodeSigned : bc6h::DecodeUnsigned);
    case Packing::kBc7:
      return BlockDecoder(format, bc7::Decode);
    case Packing::kAstc:
      return AstcDecoder(format);
  }
  return PlainDecoder(format);
}

}  // namespace lintex
