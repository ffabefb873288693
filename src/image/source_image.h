// A decoded file: its pixels, untouched by any curve, and what the file says about them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "color/primaries.h"
#include "image/image.h"
#include "image/shape.h"
#include "lintex/report.h"

namespace lintex {

// The color metadata that ranks highest in the file. All empty for an untagged file.
struct ColorTags {
  std::optional<Transfer> transfer;
  std::optional<Chromaticities> chromaticities;
  Bytes icc;           // Where present, it outranks the two above.
  std::string origin;  // For messages: "sRGB chunk", "ICC profile".
  // False for a tag that programs are known to write wrongly (gAMA, TGA's gamma).
  bool trusted = true;
  bool narrow_range = false;          // Video levels: black is 16 and white 235, in 8-bit terms.
  std::optional<double> paper_white;  // cd/m² of linear 1.0, where a PQ file records it.
};

// What the texel format of a DDS or KTX2 file tells a GPU.
struct GpuFormat {
  enum class Kind { kUnorm, kSrgbUnorm, kOther };  // kOther: float, SNORM or XR_BIAS.

  Kind kind = Kind::kOther;
  bool is_8_bit = false;  // At most 8 bits a channel, or an LDR block format.
  int block_width = 1;
  int block_height = 1;
};

struct SourceImage {
  // All of level 0, upright, with the pictures of a cube, array or volume stacked from top to bottom.
  // Two-channel (RG) formats arrive as RGB with blue 0.
  Image pixels;
  Shape shape;
  // The file's further levels, stacked likewise; filled only under DecodeOptions::stored_mips.
  std::vector<Image> mips;

  std::string file_type;                // For messages: "PNG".
  std::string texel_format;             // Of a DDS or KTX2 file, for messages: "BC7_SRGB".
  std::optional<GpuFormat> gpu_format;  // Set for DDS and KTX2 alone.
  ColorTags color;
  std::optional<AlphaMode> alpha;  // Where the file or its format's convention says.
  // Premultiplied alpha is known to have scaled linear light. Most programs scale the encoded values.
  bool premultiplied_in_light = false;
  bool is_lossy = false;   // JPEG, lossy WebP and block formats.
  bool is_signed = false;  // An SNORM format, decoded to floats in -1..1.
  // Set if lintex made the file and it is not color. Normal maps count as data.
  std::optional<Role> cooked_role;
  // How the picture must be turned to be upright, as Exif numbers it; decoders leave that to the caller.
  int orientation = 1;
  std::vector<Finding> findings;  // What the decoder tolerated.
};

}  // namespace lintex
