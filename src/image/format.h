// The storage formats: every texel format that lintex reads from GPU containers, and among them those
// that it writes. One table in format.cc describes them all.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "base/words.h"
#include "image/image.h"

namespace lintex {

// The graphics APIs, each of which numbers its formats. OpenGL's numbers are its sized internal formats.
enum class Api { kVulkan, kDxgi, kD3d9, kOpenGl };

// How the bits of a texel or block are laid out. kFields: each channel is a run of bits.
enum class Packing {
  kFields,
  kSharedExponent,
  kBc1,
  kBc2,
  kBc3,
  kBc4,
  kBc5,
  kBc6h,
  kBc7,
  kAstc,
  kEtc2,
  kEac,
  kUastc,
  kEtc1s
};

// What the bits of a channel mean. kBiased is Direct3D's XR_BIAS: (code - 384) / 510.
enum class Numeric { kUnorm, kSrgbUnorm, kSnorm, kUint, kSint, kUfloat, kSfloat, kBiased };

// A run of bits in a little-endian texel. A channel that is not stored has none.
struct BitField {
  int offset = 0;
  int bits = 0;

  friend bool operator==(const BitField&, const BitField&) = default;
};

// Direct3D 9 numbers some formats by four letters.
constexpr uint32_t FourCc(std::string_view text) {
  uint32_t code = 0;
  for (size_t i = 0; i < text.size(); ++i) code |= uint32_t{static_cast<uint8_t>(text[i])} << 8 * i;
  return code;
}

// A row of the table.
struct TexelFormat {
  std::string_view layout;  // For messages: "BC7", or the channels from the lowest bit up, "B5G6R5".
  Packing packing = Packing::kFields;
  Numeric numeric = Numeric::kUnorm;
  std::array<std::optional<uint32_t>, 4> numbers;  // By Api.
  std::optional<Format> written_by;                // The value of --format that writes it.
  int block_bytes = 0;                             // Of a texel or block.
  int block_width = 1;
  int block_height = 1;
  // Red, green, blue and alpha. Of a block format: where they lie in the RGBA that it decodes to.
  std::array<BitField, 4> fields;

  friend bool operator==(const TexelFormat&, const TexelFormat&) = default;

  std::optional<uint32_t> number(Api api) const { return numbers[static_cast<size_t>(api)]; }
  bool is_block() const { return block_width > 1; }
  // Basis Universal. Its Vulkan number is 0, "undefined": only the descriptor of a KTX2 file tells it.
  bool is_basis() const { return packing == Packing::kUastc || packing == Packing::kEtc1s; }
  bool is_bc() const { return packing >= Packing::kBc1 && packing <= Packing::kBc7; }
  bool is_etc() const { return packing == Packing::kEtc2 || packing == Packing::kEac; }
  bool is_srgb() const { return numeric == Numeric::kSrgbUnorm; }
  bool is_float() const { return numeric == Numeric::kUfloat || numeric == Numeric::kSfloat; }
  bool is_integer() const { return numeric == Numeric::kUint || numeric == Numeric::kSint; }
  // SNORM or SINT. A float format may well hold no negative value.
  bool is_signed() const { return numeric == Numeric::kSnorm || numeric == Numeric::kSint; }
  bool has_alpha() const { return fields[3].bits > 0; }
  int channels() const;
  int bits() const;  // Of the widest channel.

  // Single texels of at most 8 unsigned bits a channel.
  bool IsSmallUnorm() const {
    return packing == Packing::kFields && (numeric == Numeric::kUnorm || is_srgb()) && bits() <= 8;
  }

  // The narrowest type of Image that loses nothing of it.
  SampleType DecodedType() const;
  std::string Name() const;  // "BC7_SRGB".
  uint64_t RowBytes(int width) const;
  uint64_t PictureBytes(int width, int height) const;
};

std::span<const TexelFormat> AllTexelFormats();
std::optional<TexelFormat> FindTexelFormat(Api api, uint32_t number);

// What a value of --format amounts to. All of it follows from the rows that it writes.
struct FormatInfo {
  Format format;
  std::string_view name;
  TexelFormat texel;  // The row without the sRGB curve that has the most channels.
  // Set for the plain formats, which store any number of channels, a sample each.
  std::optional<SampleType> sample;
  int block_bytes = 0;  // Of a texel or block, for the others.
  int block_width = 1;
  int block_height = 1;
  int channels = 4;  // The most that it stores.
  // The values that its color channels can hold.
  float low = 0;
  float high = 1;
  int precision = 0;  // The significant bits of its coarsest color channel; 0 for a block format.
  bool has_srgb_twin = false;

  bool is_block() const { return texel.is_block(); }
  bool is_astc() const { return texel.packing == Packing::kAstc; }
  bool is_basis() const { return texel.is_basis(); }
  bool has_one_bit_alpha() const { return format == Format::kBc1a || format == Format::kEtc2a1; }
  bool IsIn(Api api) const { return texel.number(api).has_value(); }

  // Whether no two values of that type become one.
  bool IsLosslessFor(SampleType type) const;
  // The largest code of alpha, where that has so few that rounding to them matters.
  std::optional<int> LargestAlphaCode() const;
  // The distance between the values that it holds around one channel of a color. Not for block formats.
  double StepAt(const std::array<float, 3>& rgb, size_t channel) const;
};

// Every Format but kAuto, kSame and kSrgb8, which are requests and not storage.
std::span<const FormatInfo> AllFormats();
const FormatInfo& InfoOf(Format format);
// The plain format of that type.
const FormatInfo& InfoOf(SampleType type);
constexpr bool IsStorage(Format format) {
  return format != Format::kAuto && format != Format::kSame && format != Format::kSrgb8;
}

// Whether the format has one row with alpha and one without, of which a texture's channels pick one.
constexpr bool HasOptionalAlpha(Format format) {
  return format == Format::kUastc || format == Format::kEtc1s || format == Format::kEtc2;
}

// The row that stores `channels` of a format in an API: the sRGB twin, if that is wanted and exists. Only the
// plain formats and those with optional alpha use `channels`.
std::optional<TexelFormat> FindTexelFormat(Api api, Format format, int channels, bool srgb);

// The UNORM twin of an sRGB format. Any other stays as it is.
TexelFormat WithoutSrgb(const TexelFormat& format);

Words<Format> WordsFor(Format);
Words<Quality> WordsFor(Quality);

}  // namespace lintex
