#include "codecs/ktx2/descriptor.h"

#include "codecs/ktx2/spec.h"
#include "codecs/texels/color_codes.h"

namespace lintex::ktx2 {
namespace {

constexpr uint32_t kAlphaChannel = 15;
// Qualifiers, which share a byte with the channel.
constexpr uint32_t kLinearBit = 0x10, kExponentBit = 0x20, kSignedBit = 0x40, kFloatBit = 0x80;

struct Sample {
  Field field;
  uint32_t channel = 0;
  uint32_t lower = 0;  // The codes that mean 0 (or -1) and 1.
  uint32_t upper = 0;
};

Sample MakeSample(Field field, uint32_t channel, Numeric numeric) {
  constexpr auto kOne = std::bit_cast<uint32_t>(1.0F), kMinusOne = std::bit_cast<uint32_t>(-1.0F);
  if (numeric == Numeric::kSfloat) return {field, channel | kFloatBit | kSignedBit, kMinusOne, kOne};
  if (numeric == Numeric::kUfloat) return {field, channel | kFloatBit, 0, kOne};
  if (numeric == Numeric::kSrgbUnorm && channel == kAlphaChannel) channel |= kLinearBit;
  return {field, channel, 0, field.bits < 32 ? (1U << field.bits) - 1 : UINT32_MAX};
}

std::vector<Sample> SamplesOf(const TexelFormat& format) {
  std::vector<Sample> samples;
  const auto add = [&](Field field, uint32_t channel) {
    samples.push_back(MakeSample(field, channel, format.numeric));
  };
  if (format.packing == Packing::kFields) {
    for (uint32_t c = 0; c < 4; ++c) {
      if (format.fields[c].bits > 0) add(format.fields[c], c == 3 ? kAlphaChannel : c);
    }
  } else if (format.packing == Packing::kSharedExponent) {
    for (uint32_t c = 0; c < 3; ++c) {
      samples.push_back({format.fields[c], c, 0, 0x2100});
      samples.push_back({{27, 5}, c | kExponentBit, 15, 31});
    }
  } else if (format.packing == Packing::kBc3) {
    add({0, 64}, kAlphaChannel);
    add({64, 64}, 0);
  } else if (format.packing == Packing::kBc5) {
    add({0, 64}, 0);
    add({64, 64}, 1);
  } else {
    add({0, format.block_bytes * 8}, 0);
  }
  return samples;
}

uint32_t ColorModel(Packing packing) {
  constexpr uint32_t kRgbsda = 1, kBc1Model = 128, kAstcModel = 162;
  if (packing == Packing::kFields || packing == Packing::kSharedExponent) return kRgbsda;
  if (packing == Packing::kAstc) return kAstcModel;
  return kBc1Model + static_cast<uint32_t>(packing) - static_cast<uint32_t>(Packing::kBc1);
}

}  // namespace

Bytes MakeDescriptor(const TexelFormat& format, const TextureInfo& info) {
  const std::vector<Sample> samples = SamplesOf(format);
  const auto block_size = static_cast<uint32_t>(24 + 16 * samples.size());
  const uint32_t flags = info.alpha == AlphaMode::kPremultiplied ? kPremultipliedFlag : 0;
  constexpr uint32_t kVersion = 2;

  Bytes out;
  const auto put = [&](uint32_t word) { AppendLittle(out, word); };
  put(4 + block_size);
  put(0);  // Khronos's basic descriptor.
  put(kVersion | block_size << 16);
  put(ColorModel(format.packing) | PrimariesCode(info.primaries) << 8 | TransferCode(info.transfer) << 16 |
      flags << 24);
  put((format.block_width - 1) | (format.block_height - 1) << 8);
  put(format.block_bytes);
  put(0);
  for (const Sample& sample : samples) {
    put(sample.field.offset | (sample.field.bits - 1) << 16 | sample.channel << 24);
    put(0);
    put(sample.lower);
    put(sample.upper);
  }
  return out;
}

}  // namespace lintex::ktx2
