// The texel formats of DDS files without a DX10 header.
#pragma once

#include "codecs/dds/spec.h"
#include "codecs/texels/unpack.h"

namespace lintex::dds {

// Ways of storing a picture that the header marks, and that take more than a swizzle to undo.
enum class Encoding {
  kPlain,
  kPalette,        // 256 RGBA entries come before the texels.
  kNormalXy,       // Z is left out.
  kYCoCg,          // Co, Cg, alpha and Y.
  kScaledYCoCg,    // Co, Cg, their scale and Y.
  kAlphaExponent,  // Alpha scales the color.
};

struct LegacyFormat {
  TexelFormat format;
  Swizzle swizzle{};
  Encoding encoding = Encoding::kPlain;
  bool is_premultiplied = false;
  bool has_ambiguous_masks = false;  // Of 10:10:10:2, where writers disagree on which is red.
};

// Throws for what cannot be read.
LegacyFormat ReadLegacyFormat(const Header& header);

// `image` holds the texels as stored; `palette` is read under kPalette alone.
Image UndoEncoding(Image image, const LegacyFormat& legacy, ByteView palette);

}  // namespace lintex::dds
