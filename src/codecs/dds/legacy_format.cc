#include "codecs/dds/legacy_format.h"

#include <cmath>

#include "codecs/texels/api_formats.h"
#include "image/normal.h"

namespace lintex::dds {
namespace {

// FourCCs that programs use besides those in the table of formats.
std::optional<TexelFormat> FormatOfAlias(uint32_t code) {
  constexpr std::pair<std::string_view, Packing> kAliases[] = {
      {"DXT2", Packing::kBc2}, {"DXT4", Packing::kBc3},  {"BC4U", Packing::kBc4}, {"A2XY", Packing::kBc5},
      {"BC5U", Packing::kBc5}, {"BC6H", Packing::kBc6h}, {"BC7L", Packing::kBc7}, {"BC7", Packing::kBc7}};
  for (const auto& [letters, packing] : kAliases) {
    // The first row of each packing is the unsigned one without a curve.
    if (code == FourCc(letters)) return *std::ranges::find(AllTexelFormats(), packing, &TexelFormat::packing);
  }
  return std::nullopt;
}

// BC3 with a color channel moved into alpha, which has more precision. The name stands as the FourCC, or
// beside DXT5 in the place of the bit count.
constexpr std::pair<uint32_t, Swizzle> kShuffles[] = {
    {FourCc("RXGB"), {'a', 'g', 'b', '1'}}, {FourCc("xGBR"), {'a', 'g', 'b', '1'}},
    {FourCc("RxBG"), {'r', 'a', 'b', '1'}}, {FourCc("RBxG"), {'r', 'a', 'g', '1'}},
    {FourCc("xRBG"), {'g', 'a', 'b', '1'}}, {FourCc("RGxB"), {'r', 'g', 'a', '1'}},
    {FourCc("xGxR"), {'a', 'g', '0', '1'}}, {FourCc("A2D5"), {'a', 'g', '0', '1'}}};

// GIMP marks these in the fourth reserved word.
constexpr std::pair<uint32_t, Encoding> kGimpEncodings[] = {{FourCc("YCG1"), Encoding::kYCoCg},
                                                            {FourCc("YCG2"), Encoding::kScaledYCoCg},
                                                            {FourCc("AEXP"), Encoding::kAlphaExponent}};

template <typename Value, size_t kSize>
std::optional<Value> Find(const std::pair<uint32_t, Value> (&table)[kSize], uint32_t code) {
  for (const auto& [key, value] : table) {
    if (key == code) return value;
  }
  return std::nullopt;
}

LegacyFormat FromFourCc(const PixelFormat& stored, bool by_gimp) {
  const uint32_t code = stored.four_cc;
  std::optional<Swizzle> shuffle = Find(kShuffles, code == FourCc("DXT5") ? stored.bits : code);
  const std::optional<TexelFormat> alias = FormatOfAlias(code);
  LegacyFormat legacy{alias ? *alias : ReadableFormat(Api::kD3d9, shuffle ? FourCc("DXT5") : code)};
  const bool is_premultiplied = code == FourCc("DXT2") || code == FourCc("DXT4");
  // So that --format same spells it as this file does.
  if ((alias && !is_premultiplied) || Find(kShuffles, code))
    legacy.format.numbers[static_cast<size_t>(Api::kD3d9)] = code;
  const bool is_normal_map = (stored.flags & PixelFormat::kNormalMap) != 0;
  if (is_normal_map && legacy.format.packing == Packing::kBc3 && !shuffle)
    shuffle = Find(kShuffles, FourCc("xGxR"));  // "DXT5nm".
  legacy.swizzle = shuffle.value_or(DefaultSwizzle(legacy.format));
  if (by_gimp && code == FourCc("RXGB")) legacy.swizzle[3] = 'r';  // Other writers leave red unused.
  if (legacy.swizzle[2] == '0') legacy.encoding = Encoding::kNormalXy;
  legacy.is_premultiplied = is_premultiplied;
  return legacy;
}

BitField FieldOf(uint32_t mask, uint32_t texel_bits) {
  if (mask == 0) return {};
  const BitField field{std::countr_zero(mask), std::popcount(mask)};
  const int end = field.offset + field.bits;
  if (end != 32 - std::countl_zero(mask) || end > static_cast<int>(texel_bits)) {
    Fail("the channel mask {:#x} is not one run of bits in a texel of {}", mask, texel_bits);
  }
  return field;
}

// Repairs the masks and the bit count that known writers get wrong.
PixelFormat Repaired(PixelFormat stored) {
  auto& [red, green, blue, alpha] = stored.masks;
  const uint32_t all = stored.bits < 32 ? (1U << stored.bits) - 1 : UINT32_MAX;
  if ((stored.flags & (PixelFormat::kAlphaPixels | PixelFormat::kAlphaOnly | PixelFormat::kSigned)) == 0)
    alpha = 0;
  if (stored.bits == 8 && red == 0xFF && alpha == 0xFF00) stored.bits = 16;
  if ((stored.flags & PixelFormat::kPalette) != 0)
    return {stored.size, stored.flags, 0, stored.bits, {0xFF, 0, 0, alpha & 0xFF00}};
  if ((stored.flags & PixelFormat::kLuminance) != 0) {
    green = blue = 0;
    if (red == 0 || red > all) red = all & ~alpha;
    if (stored.bits == 16 && alpha == 0xFF000000) red = 0xFF, alpha = 0xFF00;  // Pillow's.
    if (stored.bits == 8 && alpha > all) alpha = 0;
  } else if ((stored.flags & (PixelFormat::kRgb | PixelFormat::kAlphaOnly)) == PixelFormat::kAlphaOnly) {
    red = green = blue = 0;
    if (alpha == 0) alpha = all;
  } else if (alpha > all) {
    alpha = 0;
  }
  if (red == green && red == blue) green = blue = 0;
  return stored;
}

LegacyFormat FromMasks(const PixelFormat& as_written, bool by_gimp) {
  if ((as_written.flags & (PixelFormat::kYuv | PixelFormat::kBumpLuminance)) != 0) {
    Fail("YUV and bump-luminance texels are not supported");
  }
  const PixelFormat stored = Repaired(as_written);
  if (stored.bits == 0 || stored.bits > 32 || stored.bits % 8 != 0) {
    Fail("texels of {} bits are not supported", stored.bits);
  }
  LegacyFormat legacy;
  TexelFormat& format = legacy.format;
  format.block_bytes = static_cast<int>(stored.bits / 8);
  for (int c = 0; c < 4; ++c) format.fields[c] = FieldOf(stored.masks[c], stored.bits);
  if (std::count(stored.masks, stored.masks + 4, 0U) == 4) Fail("the pixel format names no channel");
  if ((stored.flags & PixelFormat::kSigned) != 0) {
    format.numeric = Numeric::kSnorm;
  } else if (stored.masks[0] == UINT32_MAX) {
    format.numeric = Numeric::kSfloat;
  } else if (format.fields[0].bits == 10 && format.fields[2].bits == 10 && !by_gimp) {
    // D3DX exchanged these two masks, and most writers have followed it. GIMP has not.
    std::swap(format.fields[0], format.fields[2]);
    legacy.has_ambiguous_masks = true;
  }
  for (const TexelFormat& row : AllTexelFormats()) {
    const bool is_same = row.fields == format.fields && row.numeric == format.numeric;
    if (is_same && !row.is_block() && row.block_bytes == format.block_bytes && format.layout.empty())
      format = row;
  }
  legacy.swizzle = DefaultSwizzle(format);
  if ((stored.flags & PixelFormat::kPalette) != 0) legacy.encoding = Encoding::kPalette;
  legacy.is_premultiplied = (stored.flags & PixelFormat::kPremultiplied) != 0;
  return legacy;
}

// The YCoCg forms are from van Waveren and Castaño, "Real-Time YCoCg-DXT Compression" (2007).
Rgba UndoTexel(const Rgba& stored, Encoding encoding, ByteView palette) {
  const auto [r, g, b, a] = stored;
  if (encoding == Encoding::kPalette) {
    const uint8_t* entry = palette.data() + 4 * std::lround(r * 255);
    const auto at = [&](int c) { return static_cast<float>(entry[c]) / 255; };
    return {at(0), at(1), at(2), a * at(3)};
  }
  if (encoding == Encoding::kNormalXy) {
    return {r, g, RebuildZ(2 * r - 1, 2 * g - 1) / 2 + 0.5F, 1};
  }
  if (encoding == Encoding::kAlphaExponent) return {r * a, g * a, b * a, 1};
  const float scale = encoding == Encoding::kScaledYCoCg ? std::floor(b * 255 / 8 + 0.01F) + 1 : 1;
  const float co = (r - 128.0F / 255) / scale, cg = (g - 128.0F / 255) / scale;
  return {a + co - cg, a + cg, a - co - cg, b};
}

}  // namespace

LegacyFormat ReadLegacyFormat(const Header& header) {
  const PixelFormat& stored = header.format;
  const bool is_coded =
      stored.four_cc != 0 && ((stored.flags & PixelFormat::kFourCc) != 0 || stored.bits == 0);
  const bool by_gimp = header.reserved[0] == FourCc("GIMP");
  LegacyFormat legacy = is_coded ? FromFourCc(stored, by_gimp) : FromMasks(stored, by_gimp);
  const auto gimp = by_gimp ? Find(kGimpEncodings, header.reserved[3]) : std::nullopt;
  if (gimp && legacy.format.fields[3].bits == 8 && legacy.encoding == Encoding::kPlain)
    legacy.encoding = *gimp;
  if (legacy.encoding != Encoding::kPlain && legacy.format.numeric != Numeric::kUnorm)
    Fail("the header calls its texels signed, and also palette indices or coded colors");
  if ((stored.flags & PixelFormat::kSrgbCurve) != 0 && legacy.format.numeric == Numeric::kUnorm) {
    legacy.format.numeric = Numeric::kSrgbUnorm;
  }
  return legacy;
}

Image UndoEncoding(Image image, const LegacyFormat& legacy, ByteView palette) {
  if (legacy.encoding == Encoding::kPlain) return image;
  const bool has_alpha = legacy.encoding == Encoding::kPalette || legacy.encoding == Encoding::kYCoCg;
  Image out(image.width(), image.height(), {SampleType::kU8, has_alpha ? 4 : 3});
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x)
      out.Set(x, y, UndoTexel(image.At(x, y), legacy.encoding, palette));
  }
  return out;
}

}  // namespace lintex::dds
