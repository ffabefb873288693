// Everything that will be done to one texture, resolved once from its options, its role and its file.
#pragma once

#include <optional>
#include <vector>

#include "codecs/encode.h"
#include "color/adjust.h"
#include "image/source_image.h"
#include "image/texture.h"
#include "lintex/options.h"
#include "roles/roles.h"

namespace lintex {

// From stored color to linear light in the output's primaries. The default changes nothing.
struct ColorReading {
  Transfer transfer;
  double paper_white = kReferenceWhite;
  bool narrow_range = false;
  Bytes icc;  // A profile that no named curve describes; it takes the place of the three above.
  std::optional<Matrix3> matrix;
  Adjustment adjustment;
};

// What the source's alpha is to the filter.
enum class AlphaUse {
  kNone,    // There is none, or it is dropped.
  kApart,   // A channel like any other. So it is, too, where color stays premultiplied throughout.
  kWeight,  // Color is weighted by it.
};

// How to get straight color from the source.
enum class Unpremultiply { kNo, kEncodedValues, kLight };

struct AlphaHandling {
  AlphaUse use = AlphaUse::kNone;
  Unpremultiply unpremultiply = Unpremultiply::kNo;
  bool premultiply = false;
  bool bleed = false;
  std::optional<double> coverage_cutoff;
};

struct NormalHandling {
  NormalLayout layout = NormalLayout::kTangent;
  NormalRange input_range = NormalRange::kUnsigned;
  NormalRange output_range = NormalRange::kUnsigned;
  bool flip_green = false;
  bool normalize = false;  // Level 0 too.
};

struct Compression {
  Format format = Format::kBc7;
  Quality quality = Quality::kDefault;
};

struct Recipe {
  TextureInfo output;  // Before any compression.
  std::optional<Compression> compression;
  FileStyle file;
  ColorReading color;
  AlphaHandling alpha;
  std::optional<NormalHandling> normal;
  Filter filter = Filter::kBox;
  bool dither = false;
  // Where a normal map is to widen roughness: the channels that hold it.
  std::vector<Channel> roughness_channels;

  const FormatInfo& StoredFormat() const {
    return InfoOf(file.container).Stores(compression ? compression->format : output.format);
  }
  // What the file will say of its texels.
  TextureInfo StoredInfo() const {
    TextureInfo info = output;
    info.format = StoredFormat().format;
    return info;
  }
};

// Throws UsageError for options that contradict each other whatever the texture is.
void CheckOptions(const TextureOptions& options);

// `source` must be upright. Adds what the user should know to `findings`. Throws if it cannot be done.
Recipe ResolveRecipe(const SourceImage& source, const RoleDecision& role, const TextureOptions& options,
                     std::vector<Finding>& findings);

// The part of ResolveRecipe that asks what the source's color means.
ColorReading ResolveColorReading(const SourceImage& source, const RoleDecision& role,
                                 const TextureOptions& options, std::vector<Finding>& findings);

}  // namespace lintex
