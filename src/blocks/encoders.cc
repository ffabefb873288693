#include "blocks/encoders.h"

#include "blocks/astc/ldr/encode.h"
#include "blocks/astc_hdr/encode.h"
#include "blocks/bc6h/encode.h"
#include "blocks/bc7/encode.h"
#include "blocks/codec.h"
#include "blocks/error_sum.h"
#include "blocks/etc/encode.h"
#include "blocks/etc1s/encode.h"
#include "blocks/rdo/optimize.h"
#include "blocks/s3tc/encode.h"
#include "blocks/s3tc/signed.h"
#include "blocks/uastc/encode.h"

namespace lintex::blocks {
namespace {

constexpr int kWindowTexels = 1 << 18;

template <typename Block>
std::span<Block> BlocksOf(const SourceBlocks& source) {
  return {reinterpret_cast<Block*>(source.rgba), source.count};
}

Coder WithDecoder(const TextureInfo& stored, decltype(Coder::encode) encode) {
  const auto decoder = std::make_shared<BlockCodec>(TexelFormatOf(stored));
  return {std::move(encode), [decoder](const uint8_t* bits, size_t count, uint8_t* rgba) {
            decoder->Decode(bits, count, rgba);
          }};
}

Coder WithRdo(const TextureInfo& stored, const EncodeSettings& settings, decltype(Coder::encode) encode) {
  Coder coder = WithDecoder(stored, std::move(encode));
  coder.optimize = [settings](const SourceBlocks& window, uint8_t* bits) {
    rdo::Optimize(window, settings, bits);
  };
  return coder;
}

template <s3tc::Variant kVariant>
Coder MakeS3tc(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithRdo(stored, settings, [settings](const SourceBlocks& source, uint8_t* bits) {
    s3tc::Encode(kVariant, BlocksOf<ByteBlock>(source), settings.quality, settings.simd, bits);
  });
}

// RDO works on the blocks as unsigned ones. It may reach for an endpoint of 0, which signed blocks do not
// have.
void OptimizeSigned(const SourceBlocks& window, const EncodeSettings& as_unsigned, uint8_t* bits) {
  const std::span words(bits, window.count * InfoOf(as_unsigned.format).block_bytes);
  s3tc::FlipSigns(words);
  const Bytes before(words.begin(), words.end());
  rdo::Optimize(window, as_unsigned, bits);
  for (size_t at = 0; at < words.size(); at += s3tc::kWordBytes) {
    if (std::min(words[at], words[at + 1]) < s3tc::kLeastBiasedByte)
      std::copy_n(&before[at], s3tc::kWordBytes, &words[at]);
  }
  s3tc::FlipSigns(words);
}

Coder MakeSignedS3tc(const TextureInfo&, const EncodeSettings& settings) {
  const int channels = InfoOf(settings.format).channels;
  const s3tc::Variant variant = channels == 1 ? s3tc::Variant::kBc4Signed : s3tc::Variant::kBc5Signed;
  EncodeSettings as_unsigned = settings;
  as_unsigned.format = channels == 1 ? Format::kBc4 : Format::kBc5;
  return {[=](const SourceBlocks& source, uint8_t* bits) {
            s3tc::Encode(variant, BlocksOf<ByteBlock>(source), settings.quality, settings.simd, bits);
          },
          [=](const uint8_t* bits, size_t count, uint8_t* rgba) {
            for (size_t i = 0; i < count; ++i)
              StoreAs(rgba + i * sizeof(ByteBlock),
                      s3tc::DecodeBiased(bits + i * channels * s3tc::kWordBytes, channels));
          },
          [=](const SourceBlocks& window, uint8_t* bits) { OptimizeSigned(window, as_unsigned, bits); }};
}

Coder MakeBc6h(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithRdo(stored, settings, [settings](const SourceBlocks& source, uint8_t* bits) {
    bc6h::Encode(BlocksOf<HalfBlock>(source), settings.quality, settings.simd, bits);
  });
}

Coder MakeBc7(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithRdo(stored, settings, [settings](const SourceBlocks& source, uint8_t* bits) {
    bc7::Encode(BlocksOf<ByteBlock>(source), settings.quality, settings.simd, bits);
  });
}

Coder MakeEtc2(const TextureInfo& stored, const EncodeSettings& settings) {
  const etc::Alpha alpha = stored.channels < 4                         ? etc::Alpha::kNone
                           : InfoOf(stored.format).has_one_bit_alpha() ? etc::Alpha::kOneBit
                                                                       : etc::Alpha::kFull;
  return WithDecoder(stored, [=](const SourceBlocks& source, uint8_t* bits) {
    etc::EncodeEtc2(BlocksOf<ByteBlock>(source), alpha, settings.quality, settings.simd, bits);
  });
}

Coder MakeEac(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithDecoder(
      stored, [settings, channels = stored.channels](const SourceBlocks& source, uint8_t* bits) {
        etc::EncodeEac(BlocksOf<WordBlock>(source), channels, settings.quality, settings.simd, bits);
      });
}

Coder MakeUastc(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithDecoder(stored, [settings](const SourceBlocks& source, uint8_t* bits) {
    uastc::Encode(BlocksOf<ByteBlock>(source), settings.quality, settings.rdo, settings.simd, bits);
  });
}

Coder MakeEtc1s(const TextureInfo& stored, const EncodeSettings& settings) {
  const bool is_picture = stored.role == Role::kColor || stored.role == Role::kUi;
  const etc1s::Content content = is_picture ? etc1s::Content::kColor : etc1s::Content::kData;
  const bool has_alpha = stored.channels == 4;
  return WithDecoder(stored, [=](const SourceBlocks& source, uint8_t* bits) {
    etc1s::Encode(BlocksOf<ByteBlock>(source), source.pictures, content, has_alpha, settings, bits);
  });
}

Coder MakeAstc(const TextureInfo& stored, const EncodeSettings& settings) {
  const TexelFormat format = TexelFormatOf(stored);
  const Footprint footprint = {format.block_width, format.block_height};
  const astc::Profile profile = AstcProfileOf(format);
  return WithDecoder(stored, [=](const SourceBlocks& source, uint8_t* bits) {
    astc::Encode({source.rgba, source.count * footprint.texels() * 4}, footprint, profile,
                 astc::EffortOf(settings.quality, footprint), settings.simd, bits);
  });
}

Coder MakeHdrAstc(const TextureInfo& stored, const EncodeSettings& settings) {
  return WithDecoder(stored, [settings](const SourceBlocks& source, uint8_t* bits) {
    astc_hdr::Encode(source.rgba, source.count, InfoOf(settings.format).block_width, settings.quality, bits);
  });
}

std::vector<Encoder> MakeEncoders() {
  using enum Format;
  const auto bc = [](Format format, decltype(Encoder::make) make) {
    return Encoder{.format = format, .scope = Scope::kWindow, .takes_rdo = true, .make = make};
  };
  std::vector<Encoder> rows = {
      bc(kBc1, MakeS3tc<s3tc::Variant::kBc1>),
      bc(kBc1a, MakeS3tc<s3tc::Variant::kBc1WithAlpha>),
      bc(kBc2, MakeS3tc<s3tc::Variant::kBc2>),
      bc(kBc3, MakeS3tc<s3tc::Variant::kBc3>),
      bc(kBc4, MakeS3tc<s3tc::Variant::kBc4>),
      bc(kBc5, MakeS3tc<s3tc::Variant::kBc5>),
      bc(kBc4s, MakeSignedS3tc),
      bc(kBc5s, MakeSignedS3tc),
      bc(kBc6h, MakeBc6h),
      bc(kBc7, MakeBc7),
      {.format = kUastc,
       .scope = Scope::kRun,
       .takes_rdo = true,
       .rdo_implies_zstd = true,
       .make = MakeUastc},
      {.format = kEtc1s,
       .scope = Scope::kTexture,
       .bytes_per_texel = 16,
       .is_supercompressed = true,
       .make = MakeEtc1s},
      {.format = kEtc2, .make = MakeEtc2},
      {.format = kEtc2a1, .make = MakeEtc2},
      {.format = kEacR11, .make = MakeEac},
      {.format = kEacRg11, .make = MakeEac},
  };
  for (const FormatInfo& info : AllFormats()) {
    if (!info.is_astc()) continue;
    rows.push_back({.format = info.format,
                    .block_width = info.block_width,
                    .block_height = info.block_height,
                    .setup_texels = 1 << 19,
                    .make = info.texel.is_float() ? MakeHdrAstc : MakeAstc});
  }
  return rows;
}

// The height of whole rows of tiles that have at least that many texels.
int RowsWithTexels(const Encoder& encoder, int width, int texels) {
  return RoundUp(DivideUp(texels, width), TileSide(encoder.block_height));
}

}  // namespace

std::span<const Encoder> AllEncoders() {
  static const std::vector<Encoder> encoders = MakeEncoders();
  return encoders;
}

const Encoder* FindEncoder(Format format) {
  const auto found = std::ranges::find(AllEncoders(), format, &Encoder::format);
  return found == AllEncoders().end() ? nullptr : &*found;
}

const Encoder& EncoderOf(Format block_format) {
  const Encoder* encoder = FindEncoder(block_format);
  if (encoder == nullptr) throw std::logic_error("not a block format");
  return *encoder;
}

int WindowRows(const Encoder& encoder, int width) { return RowsWithTexels(encoder, width, kWindowTexels); }

int StripRows(const EncodeSettings& settings, int width) {
  const Encoder& encoder = EncoderOf(settings.format);
  const int rows = RowsWithTexels(encoder, width, encoder.setup_texels);
  const bool looks_around = settings.rdo > 0 || settings.visibility.alpha_is_opacity;
  return looks_around ? RoundUp(rows, WindowRows(encoder, width)) : rows;
}

}  // namespace lintex::blocks
