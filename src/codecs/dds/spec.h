// What the DDS reader and writer share: the headers as they lie in the file.
#pragma once

#include <cstdint>
#include <string_view>
#include "image/format.h"

namespace lintex::dds {

inline constexpr std::string_view kMagic = "DDS ";

struct PixelFormat {
  enum Flags : uint32_t {
    kAlphaPixels = 0x1,
    kAlphaOnly = 0x2,
    kFourCc = 0x4,
    kPalette = 0x20,
    kRgb = 0x40,
    kYuv = 0x200,
    kPremultiplied = 0x8000,
    kLuminance = 0x20000,
    kBumpLuminance = 0x40000,
    kSigned = 0x80000,
    // These two are NVIDIA Texture Tools' own.
    kSrgbCurve = 0x40000000,
    kNormalMap = 0x80000000,
  };

  uint32_t size;
  uint32_t flags;
  uint32_t four_cc;
  uint32_t bits;
  uint32_t masks[4];  // Red, green, blue, alpha.
};

struct Header {
  enum Flags : uint32_t {
    kRequired = 0x1007,
    kPitch = 0x8,
    kMipCount = 0x20000,
    kLinearSize = 0x80000,
    kDepth = 0x800000,
  };
  enum Caps : uint32_t { kComplex = 0x8, kTexture = 0x1000, kMipmap = 0x400000 };
  enum Caps2 : uint32_t { kCube = 0x200, kAllFaces = 0xFC00, kVolume = 0x200000 };

  uint32_t size;
  uint32_t flags;
  uint32_t height;
  uint32_t width;
  uint32_t pitch;
  uint32_t depth;
  uint32_t levels;
  uint32_t reserved[11];
  PixelFormat format;
  uint32_t caps;
  uint32_t caps2;
  uint32_t unused[3];
};
static_assert(sizeof(Header) == 124);

// Follows the header when the FourCC is "DX10".
struct Dx10Header {
  enum Dimension : uint32_t { k1d = 2, k2d = 3, k3d = 4 };
  enum Flags : uint32_t { kCube = 0x4 };

  uint32_t dxgi_format;
  uint32_t dimension;
  uint32_t flags;
  uint32_t layers;      // Of a cube array, the number of cubes.
  uint32_t alpha_code;  // In its low three bits.
};

// What lintex records at the start of the reserved words.
struct Tags {
  static constexpr uint32_t kSignature = FourCc("LNTX");
  static constexpr uint32_t kGradingTable = FourCc("GRAD");
  static constexpr uint32_t kRampTable = FourCc("RAMP");
  static constexpr uint32_t kPattern = FourCc("PATT");
  static constexpr uint8_t kPower = 255;  // A transfer code of our own.

  uint32_t signature;
  uint8_t transfer_code;  // See texels/color_codes.h.
  uint8_t primaries_code;
  uint8_t alpha_code;
  uint8_t zero[9];   // Readers look for GIMP's marks here, whoever wrote the file.
  double parameter;  // The exponent of a power, or PQ's paper white.
  uint32_t table;    // kGradingTable, kRampTable, kPattern, or 0.
  uint32_t unused;
};
static_assert(sizeof(Tags) == 32);

// Direct3D's alpha modes; 0 is unknown.
enum AlphaCode : uint8_t { kStraightAlpha = 1, kPremultipliedAlpha, kOpaqueAlpha, kCustomAlpha };

}  // namespace lintex::dds
