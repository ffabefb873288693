// A decoded file: its pixels, untouched by any curve, and what the file says about them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "color/primaries.h"
#include "image/file_type.h"
#include "image/format.h"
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
  bool not_color = false;  // The file says that its values are numbers: an integer format, or "data" in EXR.
  // The space that oiiotool or maketx says it converted the file to. The fields above follow it if lintex
  // knows the name.
  std::string recorded_space;
  // A name or lintex's label, and no default of some program. It outranks a config's file rules.
  bool is_deliberate = false;
};

// What a KTX2 file packs its levels with, in the order of its numbers.
enum class Supercompression { kNone, kBasisLz, kZstd, kZlib };

struct PixelFacts;

// It is cheap to copy, since the copies share their pixels.
struct SourceImage {
  // All of level 0, upright, with the pictures of a cube, array or volume stacked from top to bottom.
  // Two-channel (RG) formats arrive as RGB with blue 0.
  Image pixels;
  Shape shape;
  int stored_levels = 1;  // How many the file holds, whether or not they are decoded.
  // The further levels, stacked likewise; filled only under DecodeOptions::stored_mips.
  std::vector<Image> mips;

  FileType file_type = FileType::kPng;
  std::optional<TexelFormat> stored_format;  // Set for the GPU containers alone.
  bool has_legacy_header = false;            // A DDS file without the DX10 header.
  bool is_big_endian = false;                // A KTX 1 file.
  bool has_filament_type = false;  // A KTX 1 file with the type for R11G11B10 that only Filament knows.
  Supercompression supercompression = Supercompression::kNone;
  // The file's channels or rows were not where they are now: a swizzle, a flip, a palette or YCoCg was
  // undone.
  bool was_rearranged = false;
  ColorTags color;
  std::optional<AlphaMode> alpha;  // Where the file or its format's convention says.
  // Premultiplied alpha is known to have scaled linear light. Most programs scale the encoded values.
  bool premultiplied_in_light = false;
  bool is_lossy = false;   // JPEG, lossy WebP and block formats.
  bool is_signed = false;  // An SNORM format, decoded to floats in -1..1.
  // The pixels are floats only because the file's unsigned integers have over 16 bits.
  bool has_wide_integers = false;
  bool is_by_lintex = false;  // By its label, or the writer that it names.
  // Set if lintex made the file and it is not color. Normal maps count as data.
  std::optional<Role> cooked_role;
  // It maps colors to colors, as a grading volume or a display ramp does. See image/grading_table.h.
  bool is_color_table = false;
  // How the picture must be turned to be upright, as Exif numbers it; decoders leave that to the caller.
  int orientation = 1;
  std::vector<Finding> findings;           // What the decoder tolerated.
  std::optional<StoredTexture> as_stored;  // For the report: a cooked file as it was before any edit.

  // Set by the pipeline, not by decoders.
  std::optional<int> chosen_channels;  // How many a swizzle left.
  bool is_panorama = false;            // It is to be projected onto a cube.
  // Set for a source that is streamed, whose `pixels` have no rows. See pixel_facts.h.
  std::shared_ptr<const PixelFacts> facts;

  // Whether it has red and green alone, so that its blue of 0 means nothing.
  bool IsRedGreen() const {
    return chosen_channels ? chosen_channels == 2
                           : stored_format && stored_format->channels() == 2 && !stored_format->has_alpha();
  }

  bool IsStoredAs(Packing packing) const { return stored_format && stored_format->packing == packing; }
  // Whether the file itself stores floats, which are linear unless it says otherwise.
  bool StoresFloats() const { return IsFloat(pixels.layout().type) && !has_wide_integers; }
};

// Records an embedded ICC profile in `source`, unless it is empty.
inline void TagWithProfile(ByteView profile, SourceImage& source) {
  if (!profile.empty())
    source.color = {.icc = Bytes(profile.begin(), profile.end()), .origin = "ICC profile"};
}

}  // namespace lintex
