// The switch has no default, so that the compiler says when a new Packing is missing from it.
#include "blocks/codec.h"

#include "blocks/bc6h/block.h"
#include "blocks/bc7/block.h"
#include "blocks/etc/decode.h"
#include "blocks/etc1s/block.h"
#include "blocks/s3tc/decode.h"
#include "blocks/uastc/block.h"

namespace lintex::blocks {
namespace {

Footprint FootprintOfFormat(const TexelFormat& format) { return {format.block_width, format.block_height}; }

// The modes that the Khronos Data Format Specification reserves, in its chapters on BPTC and UASTC.
bool IsReservedMode(Packing packing, const uint8_t* bits, const uint8_t* rgba) {
  if (packing == Packing::kUastc)
    return LoadAs<uastc::Rgba8>(rgba) == uastc::kErrorColor && !uastc::Unpack(bits);
  if (packing == Packing::kBc7) return bits[0] == 0;
  return packing == Packing::kBc6h && (bits[0] & 0x13) == 0x13;
}

}  // namespace

TexelFormat TexelFormatOf(const TextureInfo& stored) {
  return stored.TexelFormatIn(Api::kVulkan).value_or(InfoOf(stored.format).texel);
}

astc::Profile AstcProfileOf(const TexelFormat& format) {
  using enum astc::Profile;
  return format.is_float() ? kFloat : format.is_srgb() ? kSrgbUnorm : kUnorm;
}

size_t BlockCodec::DecodedBlockBytes() const {
  return PixelLayout{format_.DecodedType(), 4}.bytes() * format_.block_width * format_.block_height;
}

void BlockCodec::Decode(const uint8_t* bits, size_t count, uint8_t* rgba) const {
  const auto each = [&](auto decode) {
    for (size_t i = 0; i < count; ++i)
      StoreAs(rgba + i * sizeof(decode(bits)), decode(bits + i * format_.block_bytes));
  };
  switch (format_.packing) {
    case Packing::kBc1:
      return each(s3tc::DecodeBc1);
    case Packing::kBc2:
      return each(s3tc::DecodeBc2);
    case Packing::kBc3:
      return each(s3tc::DecodeBc3);
    case Packing::kBc4:
      return format_.is_signed() ? each(s3tc::DecodeBc4Signed) : each(s3tc::DecodeBc4);
    case Packing::kBc5:
      return format_.is_signed() ? each(s3tc::DecodeBc5Signed) : each(s3tc::DecodeBc5);
    case Packing::kBc6h:
      return each(format_.numeric == Numeric::kSfloat ? bc6h::DecodeSigned : bc6h::DecodeUnsigned);
    case Packing::kBc7:
      return each(bc7::Decode);
    case Packing::kAstc:
      return astc::Decode({bits, count * astc::kBlockBytes}, FootprintOfFormat(format_),
                          AstcProfileOf(format_), rgba);
    case Packing::kEtc2:
      return each(format_.block_bytes == 16 ? etc::DecodeRgba
                  : format_.has_alpha()     ? etc::DecodePunchthrough
                                            : etc::DecodeRgb);
    case Packing::kEac:
      if (format_.is_signed())
        return each([&](const uint8_t* block) { return etc::DecodeSignedEac(block, format_.channels()); });
      return each([&](const uint8_t* block) { return etc::DecodeEac(block, format_.channels()); });
    case Packing::kUastc:
      return each(uastc::Decode);
    case Packing::kEtc1s:
      return each(format_.block_bytes == 16 ? etc1s::DecodeRgba : etc1s::DecodeRgb);
    case Packing::kFields:
    case Packing::kSharedExponent:
      break;
  }
  throw std::logic_error("not a block format");
}

size_t BlockCodec::CountIllegal(const uint8_t* bits, size_t count, const uint8_t* rgba) const {
  const size_t decoded_bytes = DecodedBlockBytes();
  size_t illegal = 0;
  for (size_t i = 0; i < count; ++i, bits += format_.block_bytes, rgba += decoded_bytes) {
    if (format_.packing == Packing::kAstc
            ? astc::IsIllegal(bits, FootprintOfFormat(format_), AstcProfileOf(format_))
            : IsReservedMode(format_.packing, bits, rgba))
      ++illegal;
  }
  return illegal;
}

}  // namespace lintex::blocks
