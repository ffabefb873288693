#include "codecs/ktx2/descriptor.h"

#include "codecs/ktx2/spec.h"
#include "codecs/texels/color_codes.h"

namespace lintex::ktx2 {
namespace {

constexpr uint32_t kAlphaChannel = 15;
// Qualifiers, which share a byte with the channel.
constexpr uint32_t kLinearBit = 0x10, kExponentBit = 0x20, kSignedBit = 0x40, kFloatBit = 0x80;

struct Sample {
  BitField field;
  uint32_t channel = 0;
  uint32_t lower = 0;  // The codes that mean 0 (or -1) and 1.
  uint32_t upper = 0;
};

Sample MakeSample(BitField field, uint32_t channel, Numeric numeric) {
  constexpr auto kOne = std::bit_cast<uint32_t>(1.0F), kMinusOne = std::bit_cast<uint32_t>(-1.0F);
  if (numeric == Numeric::kSfloat) return {field, channel | kFloatBit | kSignedBit, kMinusOne, kOne};
  if (numeric == Numeric::kUfloat) return {field, channel | kFloatBit, 0, kOne};
  // Only blocks are written signed, and their samples have 64 bits.
  if (numeric == Numeric::kSnorm) return {field, channel | kSignedBit, uint32_t{1} << 31, INT32_MAX};
  return {field, channel, 0, field.bits < 32 ? (1U << field.bits) - 1 : UINT32_MAX};
}

// Samples are listed from the lowest bit up.
std::vector<Sample> FieldSamples(const TexelFormat& format) {
  std::vector<Sample> samples;
  for (uint32_t c = 0; c < 4; ++c) {
    if (format.fields[c].bits > 0)
      samples.push_back(MakeSample(format.fields[c], c == 3 ? kAlphaChannel : c, format.numeric));
  }
  std::ranges::sort(samples, {}, [](const Sample& sample) { return sample.field.offset; });
  return samples;
}

std::vector<Sample> SharedExponentSamples(const TexelFormat& format) {
  std::vector<Sample> samples;
  for (uint32_t c = 0; c < 3; ++c) {
    samples.push_back({format.fields[c], c, 0, 0x2100});
    samples.push_back({{27, 5}, c | kExponentBit, 15, 31});
  }
  return samples;
}

struct ColorModel {
  uint32_t number;
  std::vector<Sample> samples;
};

// The switch has no default, so that the compiler asks for the model of a new Packing.
ColorModel ModelOf(const TexelFormat& format) {
  constexpr uint32_t kRgbsda = 1, kEtc2Model = 161, kEtc2Color = 2;
  // A block is divided evenly among its channels.
  const auto block = [&](uint32_t number, std::initializer_list<uint32_t> channels) {
    ColorModel model{number};
    const int bits = 8 * format.block_bytes / static_cast<int>(channels.size());
    for (const uint32_t channel : channels) {
      const int offset = bits * static_cast<int>(model.samples.size());
      model.samples.push_back(MakeSample({offset, bits}, channel, format.numeric));
    }
    return model;
  };
  switch (format.packing) {
    case Packing::kFields:
      break;
    case Packing::kSharedExponent:
      return {kRgbsda, SharedExponentSamples(format)};
    case Packing::kBc1:
      return block(128, {format.has_alpha() ? 1U : 0U});
    case Packing::kBc2:
      return block(129, {kAlphaChannel, 0});
    case Packing::kBc3:
      return block(130, {kAlphaChannel, 0});
    case Packing::kBc4:
      return block(131, {0});
    case Packing::kBc5:
      return block(132, {0, 1});
    case Packing::kBc6h:
      return block(133, {0});
    case Packing::kBc7:
      return block(134, {0});
    case Packing::kAstc:
      return block(162, {0});
    case Packing::kUastc:
    case Packing::kEtc1s: {
      const BasisLayout& basis = *std::ranges::find(kBasisLayouts, format.layout, &BasisLayout::layout);
      return basis.second_channel ? block(basis.model, {basis.channel, *basis.second_channel})
                                  : block(basis.model, {basis.channel});
    }
    case Packing::kEtc2: {
      if (format.block_bytes == 16) return block(kEtc2Model, {kAlphaChannel, kEtc2Color});
      ColorModel model = block(kEtc2Model, {kEtc2Color});
      // One bit of alpha lies in the same bits as the color.
      if (format.has_alpha()) model.samples.push_back(block(kEtc2Model, {kAlphaChannel}).samples[0]);
      return model;
    }
    case Packing::kEac:
      return format.channels() == 1 ? block(kEtc2Model, {0}) : block(kEtc2Model, {0, 1});
  }
  return {kRgbsda, FieldSamples(format)};
}

}  // namespace

Bytes MakeDescriptor(const TexelFormat& format, const TextureInfo& info) {
  auto [model, samples] = ModelOf(format);
  const Transfer transfer = format.is_srgb() ? kSrgb : info.transfer;
  // Alpha never takes the curve, and says so wherever the descriptor names one.
  const bool names_a_curve = transfer != kLinear && TransferCode(transfer) != 0;
  for (Sample& sample : samples) {
    if (names_a_curve && (sample.channel & 15) == kAlphaChannel) sample.channel |= kLinearBit;
  }
  const auto block_size = static_cast<uint32_t>(24 + 16 * samples.size());
  const uint32_t flags = info.alpha == AlphaMode::kPremultiplied ? kPremultipliedFlag : 0;
  constexpr uint32_t kVersion = 2;

  Bytes out;
  const auto put = [&](uint32_t word) { AppendLittle(out, word); };
  put(4 + block_size);
  put(0);  // Khronos's basic descriptor.
  put(kVersion | block_size << 16);
  put(model | PrimariesCode(info.primaries) << 8 | TransferCode(transfer) << 16 | flags << 24);
  put((format.block_width - 1) | (format.block_height - 1) << 8);
  // The alpha of ETC1S is a plane of its own.
  put(format.packing == Packing::kEtc1s && format.has_alpha() ? 8 | 8 << 8 : format.block_bytes);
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
