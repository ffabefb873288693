// The vocabulary that options and reports share. Enumerators may be added in later releases.
#pragma once

#include <cstdint>

namespace lintex {

// What a texture is for. It decides the curve, the tag and how mips are averaged.
enum class Role { kColor, kNormal, kData, kUi };

// Whose convention settles the short suffixes that engines use for different things, such as _d and _g.
enum class Naming { kAuto, kUnreal, kUnity, kO3de, kBethesda, kCryEngine, kSource, kGodot, kLabPbr };

enum class Container { kKtx2, kDds, kExr, kPng, kTiff, kHdr, kTga, kTx, kWebp, kJpeg, kKtx, kAstc };

// A loader that must take the outputs.
enum class Engine {
  kNone,
  kGodot3,
  kGodot4,
  kBevy,
  kWebGpu,
  kThree,
  kBabylon,
  kPlayCanvas,
  kFilament,
  kLove,
  kD3d9,
};

// How texels are stored. The role, not the format, picks the curve.
enum class Format {
  kAuto,
  kSrgb8,  // 8-bit sRGB color; other roles as kAuto.
  kU8,
  kU16,
  kF16,
  kF32,
  kRgb10a2,
  kXrBias,
  kR11g11b10,
  kRgb9e5,
  kBc1,
  kBc3,
  kBc4,
  kBc5,
  kBc6h,
  kBc7,
  kAstc4x4,
  kAstc5x4,
  kAstc5x5,
  kAstc6x5,
  kAstc6x6,
  kAstc8x5,
  kAstc8x6,
  kAstc8x8,
  kAstc10x5,
  kAstc10x6,
  kAstc10x8,
  kAstc10x10,
  kAstc12x10,
  kAstc12x12,
  kBc1a,  // BC1 with one bit of alpha.
  kBc2,
  kBgra8,
  kSame,   // That of the source, or of TextureOptions::like.
  kUastc,  // Basis Universal, like the next: a loader transcodes it to a format that the GPU has.
  kEtc1s,
  kBc4s,  // Signed, like the next.
  kBc5s,
  kAstc4x4Hdr,
  kAstc6x6Hdr,
  kEtc2,    // RGB, or RGBA where alpha is used.
  kEtc2a1,  // With one bit of alpha.
  kEacR11,
  kEacRg11,
};

// How long the encoder of a block format searches.
enum class Quality { kFast, kDefault, kBest };

enum class Curve { kLinear, kSrgb, kGamma, kBt709, kPq, kHlg };

// How stored values relate to linear light.
struct Transfer {
  Curve curve = Curve::kLinear;
  double gamma = 1;  // For kGamma only: light = value ^ gamma.

  friend bool operator==(const Transfer&, const Transfer&) = default;
};

enum class AlphaMode {
  kStraight,
  kPremultiplied,
  kChannel,  // Unrelated data: it weighs nothing.
  kNone,     // Opaque.
  // For input only. They say what alpha scaled, where kPremultiplied leaves that to the file and its pixels.
  kPremultipliedEncoded,
  kPremultipliedLinear,
};

enum class Primaries { kBt709, kP3, kBt2020, kAcesCg };

// The range that a float normal map stores: 0..1 or -1..1.
enum class NormalRange { kUnsigned, kSigned };

// Which channels of a normal map hold its vectors.
enum class NormalLayout {
  kTangent,     // X, Y and Z in red, green and blue.
  kObject,      // Likewise, but Z may be negative.
  kTwoChannel,  // X and Y in red and green; blue holds nothing.
  kPacked,      // X and Y in red and green; blue holds other data.
  kAlphaGreen,  // X in alpha and Y in green (DXT5nm); red and blue hold no part of the vector.
  kYyyx,        // Y in red, green and blue, and X in alpha.
  kRxgb,        // X in alpha, Y in green and Z in blue, as in Doom 3; red holds no part of the vector.
  kXxxy,        // X in red, green and blue, and Y in alpha, as ASTC and Basis tools write two channels.
};

// How a shader reads a texture.
enum class Sampling {
  kFiltered,
  kExact,  // Texel by texel: a lookup table, a palette or pixel art.
};

// Smoothness, or gloss, is 1 - roughness.
enum class RoughnessKind { kRoughness, kSmoothness };

enum class Filter { kBox, kTriangle, kMitchell, kKaiser, kLanczos };

// How filters read past an edge.
enum class Wrap { kClamp, kRepeat, kMirror };

enum class Channel { kRed, kGreen, kBlue, kAlpha };

// What a swizzle puts into one channel.
enum class ChannelSelector { kRed, kGreen, kBlue, kAlpha, kZero, kOne };

struct Size {
  int width = 1;
  int height = 1;
};

struct SizeRounding {
  enum class Kind { kNone, kBlock, kPow2, kPow2Up, kPow2Down, kMultiple };

  Kind kind = Kind::kNone;
  int multiple = 1;  // For kMultiple only.
};

enum class Simd { kAuto, kScalar, kSse4, kAvx2, kAvx512, kNeon };

// The largest image that is accepted. Checked before memory is taken.
struct Limits {
  std::uint64_t side = 32768;
  std::uint64_t texels = std::uint64_t{1} << 29;
};

}  // namespace lintex
