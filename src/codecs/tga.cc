#include "codecs/tga.h"

#include <cmath>

#include "codecs/decode_findings.h"
#include "codecs/label.h"
#include "codecs/stb.h"
#include "image/orient.h"
#include "image/palette.h"
#include "image/scan.h"

namespace lintex {
namespace {

constexpr size_t kHeaderBytes = 18;
constexpr size_t kFooterBytes = 26;
constexpr std::string_view kFooterSignature("TRUEVISION-XFILE.\0", 18);

// Offsets in the extension area.
constexpr size_t kComments = 43;
constexpr size_t kSoftwareName = 426;
constexpr size_t kGammaValue = 478;
constexpr size_t kColorCorrection = 482;
constexpr size_t kAlphaType = 494;
constexpr size_t kExtensionBytes = 495;
constexpr size_t kCommentLength = 80;  // Of each of four lines, which a zero follows.

enum Kind : uint8_t { kPaletteKind = 1, kTrueColorKind = 2, kGrayKind = 3, kRunLengthFlag = 8 };
enum AlphaType : uint8_t { kNoAlpha, kIgnorable, kRetained, kStraight, kPremultiplied };

struct TgaHeader {
  int kind = 0;
  bool run_length = false;
  int width = 0;
  int height = 0;
  int bits = 0;
  int alpha_bits = 0;
  bool right_to_left = false;
  bool top_down = false;
  int palette_first = 0;
  int palette_size = 0;
  int palette_bits = 0;
  size_t palette_offset = 0;

  size_t texel_bytes() const { return DivideUp(bits, 8); }
  size_t body_offset() const { return palette_offset + palette_size * DivideUp(palette_bits, 8); }
};

bool IsColorDepth(int bits) { return bits == 15 || bits == 16 || bits == 24 || bits == 32; }

TgaHeader ReadTgaHeader(ByteView bytes) {
  const ByteView raw = Slice(bytes, 0, kHeaderBytes);
  const TgaHeader header{.kind = raw[2] & ~kRunLengthFlag,
                         .run_length = (raw[2] & kRunLengthFlag) != 0,
                         .width = ReadLittle<uint16_t>(raw, 12),
                         .height = ReadLittle<uint16_t>(raw, 14),
                         .bits = raw[16],
                         .alpha_bits = raw[17] & 15,
                         .right_to_left = (raw[17] & 0x10) != 0,
                         .top_down = (raw[17] & 0x20) != 0,
                         .palette_first = ReadLittle<uint16_t>(raw, 3),
                         .palette_size = raw[1] == 0 ? 0 : ReadLittle<uint16_t>(raw, 5),
                         .palette_bits = raw[7],
                         .palette_offset = kHeaderBytes + raw[0]};
  const bool known_depth =
      header.kind == kTrueColorKind ? IsColorDepth(header.bits) : header.bits == 8 || header.bits == 16;
  if (raw[1] > 1 || header.kind < kPaletteKind || header.kind > kGrayKind || !known_depth) {
    Fail("not a TGA image: its header gives type {} with {} bits a texel", raw[2], header.bits);
  }
  if (header.kind == kPaletteKind && (header.palette_size == 0 || !IsColorDepth(header.palette_bits))) {
    Fail("the TGA is indexed, but has a palette of {} {}-bit colors", header.palette_size,
         header.palette_bits);
  }
  if (raw[17] >= 0x40) Fail("the TGA has interleaved rows, which are not supported");
  return header;
}

// Throws if the texels are not all there.
ByteView FindBody(ByteView bytes, const TgaHeader& header) {
  const int64_t texels = int64_t{header.width} * header.height;
  size_t size = header.run_length ? 0 : texels * header.texel_bytes();
  for (int64_t left = header.run_length ? texels : 0; left > 0;) {
    const auto packet = ReadLittle<uint8_t>(bytes, header.body_offset() + size);
    const int count = (packet & 127) + 1;
    size += 1 + header.texel_bytes() * (packet < 128 ? std::min<int64_t>(count, left) : 1);
    left -= count;
  }
  return Slice(bytes, header.body_offset(), size);
}

// Texels of one or two bytes come back as they are: stb_image would misplace palettes, truncate 5-bit
// channels and drop their alpha.
Image Unpack(const TgaHeader& header, ByteView body) {
  Bytes plain(kHeaderBytes);
  plain[2] = (header.bits > 16 ? kTrueColorKind : kGrayKind) | (header.run_length ? kRunLengthFlag : 0);
  StoreAs(&plain[12], static_cast<uint16_t>(header.width));
  StoreAs(&plain[14], static_cast<uint16_t>(header.height));
  plain[16] = static_cast<uint8_t>(RoundUp(header.bits, 8));
  plain[17] = header.top_down ? 0x20 : 0;
  return DecodeWithStb(plain, body);
}

Image Expand555(const Image& words, bool has_alpha) {
  Image image(words.width(), words.height(), {SampleType::kU8, has_alpha ? 4 : 3});
  for (int y = 0; y < image.height(); ++y) {
    uint8_t* to = image.Row(y);
    for (int x = 0; x < image.width(); ++x) {
      const int word = LoadAs<uint16_t>(words.Row(y) + 2 * x);
      for (const int shift : {10, 5, 0}) *to++ = static_cast<uint8_t>(((word >> shift & 31) * 255 + 15) / 31);
      if (has_alpha) *to++ = word >> 15 != 0 ? 255 : 0;
    }
  }
  return image;
}

Image DecodeTexels(ByteView bytes, const TgaHeader& header) {
  Image image = Unpack(header, FindBody(bytes, header));
  if (header.kind == kPaletteKind) {
    const TgaHeader palette{.kind = kTrueColorKind,
                            .width = header.palette_size,
                            .height = 1,
                            .bits = header.palette_bits,
                            .alpha_bits = header.alpha_bits,
                            .palette_offset = header.palette_offset};
    return ExpandPalette(image, DecodeTexels(bytes, palette), header.palette_first);
  }
  if (header.kind == kGrayKind || header.bits > 16) return image;
  return Expand555(image, header.bits == 16 && header.alpha_bits > 0);
}

// Empty where there is none.
ByteView FindExtension(ByteView bytes) {
  if (bytes.size() < kExtensionBytes + kFooterBytes || !AsText(bytes).ends_with(kFooterSignature)) return {};
  const auto offset = ReadLittle<uint32_t>(bytes, bytes.size() - kFooterBytes);
  if (offset == 0 || offset > bytes.size() - kExtensionBytes) return {};
  return ReadLittle<uint16_t>(bytes, offset) < kExtensionBytes ? ByteView() : bytes.subspan(offset);
}

AlphaType AlphaTypeOf(AlphaMode alpha) {
  if (alpha == AlphaMode::kNone) return kNoAlpha;
  if (alpha == AlphaMode::kChannel) return kRetained;
  return alpha == AlphaMode::kPremultiplied ? kPremultiplied : kStraight;
}

// Zero where no exponent describes the curve.
double GammaOf(std::optional<Transfer> transfer) {
  if (transfer && transfer->curve == Curve::kGamma) return transfer->gamma;
  return transfer == kSrgb ? 2.2 : transfer == kLinear ? 1 : 0;
}

std::optional<Label> FindLabel(ByteView extension) {
  if (!HasText(extension, kSoftwareName, "lintex")) return std::nullopt;
  std::string text(AsText(extension.subspan(kComments, 4 * (kCommentLength + 1))));
  std::erase(text, '\0');
  return ParseSoftwareLabel(text);
}

void ReadGamma(double gamma, SourceImage& source) {
  if (gamma < 0.1 || gamma > 10) return;
  // The format cannot name sRGB, so programs write one of its two exponents.
  const bool means_srgb = std::abs(gamma - 2.2) < 0.01 || std::abs(gamma - 2.4) < 0.01;
  source.color = {
      .transfer = means_srgb ? kSrgb : GammaTransfer(gamma), .origin = "TGA gamma", .trusted = false};
}

void ReadAlphaType(uint8_t type, const TgaHeader& header, SourceImage& source) {
  if (!source.pixels.layout().has_alpha()) return;
  // Programs that leave the area blank say "no alpha" by accident; their header says otherwise.
  if ((type == kNoAlpha && header.alpha_bits == 0) || type == kIgnorable) source.alpha = AlphaMode::kNone;
  if (type == kRetained && !AlphaIsEverywhere(source.pixels, 0)) source.alpha = AlphaMode::kChannel;
  if (type == kStraight) source.alpha = AlphaMode::kStraight;
  if (type == kPremultiplied) source.alpha = AlphaMode::kPremultiplied;
}

// The label is more exact than the fields, and so stands in for those that still agree with it.
void ReadExtension(ByteView extension, const TgaHeader& header, SourceImage& source) {
  const std::optional<Label> label = FindLabel(extension);
  const double denominator = ReadLittle<uint16_t>(extension, kGammaValue + 2);
  const double gamma = denominator > 0 ? ReadLittle<uint16_t>(extension, kGammaValue) / denominator : 0;
  if (!label || std::abs(gamma - GammaOf(label->transfer)) > 1e-3) ReadGamma(gamma, source);
  const uint8_t alpha_type = extension[kAlphaType];
  if (!label || !label->alpha || alpha_type != AlphaTypeOf(*label->alpha))
    ReadAlphaType(alpha_type, header, source);
  if (label) ApplyLabel(*label, source);
  if (ReadLittle<uint32_t>(extension, kColorCorrection) != 0)
    source.findings.push_back(UnappliedColorData("color correction table"));
}

Bytes MakeExtension(const TextureInfo& info) {
  Bytes extension(kExtensionBytes);
  StoreAs(extension.data(), uint16_t{kExtensionBytes});
  const std::string label = MakeSoftwareLabel(info);
  for (size_t i = 0; i < label.size(); ++i) extension[kComments + i + i / kCommentLength] = label[i];
  std::ranges::copy(AsBytes("lintex"), &extension[kSoftwareName]);
  extension[kSoftwareName + 43] = ' ';  // The version letter, where there is no version.
  if (const double gamma = GammaOf(info.transfer); gamma > 0 && info.role != Role::kUi) {
    StoreAs(&extension[kGammaValue], static_cast<uint16_t>(std::lround(gamma * 1000)));
    StoreAs(&extension[kGammaValue + 2], uint16_t{1000});
  }
  extension[kAlphaType] = info.channels == 4 ? AlphaTypeOf(info.alpha) : kNoAlpha;
  return extension;
}

}  // namespace

SourceImage DecodeTga(ByteView bytes, const DecodeOptions& options) {
  const TgaHeader header = ReadTgaHeader(bytes);
  CheckLimits(options.limits, header.width, header.height);
  SourceImage source{.pixels = DecodeTexels(bytes, header),
                     .shape = {header.width, header.height},
                     .file_type = FileType::kTga,
                     .orientation = header.right_to_left ? 2 : 1};
  MakeUpright(source);
  if (const ByteView extension = FindExtension(bytes); !extension.empty())
    ReadExtension(extension, header, source);
  return source;
}

DecodedSize EstimateTgaSize(ByteView bytes) {
  const TgaHeader header = ReadTgaHeader(bytes);
  return {static_cast<uint64_t>(header.width) * header.height, 4};
}

Bytes EncodeTga(const Texture& texture) {
  const TextureInfo& info = texture.info;
  if (std::max(info.shape.width, info.shape.height) > UINT16_MAX) {
    Fail("TGA holds at most 65535 texels a side; choose another --container");
  }
  Bytes out = EncodeTgaWithStb(info.shape.width, info.shape.height, info.channels, texture.levels[0].data());
  const auto extension_offset = static_cast<uint32_t>(out.size());
  Append(out, MakeExtension(info));
  AppendLittle(out, extension_offset);
  AppendLittle(out, uint32_t{0});  // No developer area.
  Append(out, kFooterSignature);
  return out;
}

}  // namespace lintex
