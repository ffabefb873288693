// Everything that will be done to one texture, resolved once from its options, its usage and its file.
#pragma once

#include <optional>
#include <vector>

#include "blocks/settings.h"
#include "codecs/encode.h"
#include "color/adjust.h"
#include "image/source_image.h"
#include "image/texture.h"
#include "lintex/options.h"
#include "pipeline/recipe/check_options.h"
#include "pipeline/recipe/color_options.h"
#include "usage/usage.h"

namespace lintex {

// From stored color to linear light in the output's primaries. The default changes nothing.
struct ColorReading {
  Transfer transfer;
  double paper_white = kReferenceWhite;
  bool narrow_range = false;
  Bytes icc;  // A profile that no named curve describes; it takes the place of the three above.
  std::optional<Matrix3> matrix;
  Adjustment adjustment;
  // Takes the place of the curve. It is made as an edit, before the rest.
  std::optional<OcioConversion> ocio;

  friend bool operator==(const ColorReading&, const ColorReading&) = default;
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
  std::optional<double> test_cutoff;      // Of the alpha test, if one is known.
  std::optional<double> coverage_cutoff;  // The same, if the mips are to keep coverage at it.
  // Color is above its alpha on purpose, so dividing encoded values must not clamp them.
  bool exceeds_alpha = false;
  // Straight color is needed only for the color steps, and is multiplied again as each row is read. Light
  // under zero alpha survives that.
  bool multiplies_back = false;

  friend bool operator==(const AlphaHandling&, const AlphaHandling&) = default;
};

struct NormalHandling {
  NormalLayout layout = NormalLayout::kTangent;  // Of the output.
  NormalRange input_range = NormalRange::kUnsigned;
  NormalRange output_range = NormalRange::kUnsigned;
  bool flip_green = false;
  bool normalize = false;       // Level 0 too.
  bool moves_x_to_red = false;  // The source has X or Y in alpha, and the output has no alpha.
  bool rebuilds_z = false;      // The source has no Z, and the output has a blue for it.
  NormalLayout input_layout = NormalLayout::kTangent;

  friend bool operator==(const NormalHandling&, const NormalHandling&) = default;
};

// Where a normal map is to widen roughness.
struct RoughnessHandling {
  std::vector<Channel> channels;  // None where it is not.
  RoughnessKind kind = RoughnessKind::kRoughness;

  friend bool operator==(const RoughnessHandling&, const RoughnessHandling&) = default;
};

struct Compression {
  Format format = Format::kBc7;
  Quality quality = Quality::kDefault;
  double rdo = 0;
  // Where a preset chose the format, the others that it may take. Both go from few bits to many.
  std::vector<Format> cheaper;
  std::vector<Format> better;

  friend bool operator==(const Compression&, const Compression&) = default;
};

// How close a lossy output must stay to its source, in dB. 0 asks for nothing.
struct QualityGoal {
  double floor = 0;
  double smallest = 0;     // Of --smallest.
  bool may_rise = false;   // lintex chose the format, and may take a better one.
  bool may_halve = false;  // For --smallest.

  friend bool operator==(const QualityGoal&, const QualityGoal&) = default;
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
  RoughnessHandling roughness;
  // What the source is resampled to, where padding then makes up the output's shape.
  std::optional<Shape> content;
  bool crosses_seams = false;
  // Set where the source's own levels are converted one by one: the first of them that is used.
  std::optional<int> first_kept_level;
  bool has_format_for_role = false;         // Such as --color-format, which --format does not override.
  std::optional<OcioOutput> ocio_output;    // Takes the place of the output's curve.
  std::optional<TexelFormat> exact_format;  // As for --format same: the finished texture is repacked to it.
  Visibility visibility;
  QualityGoal goal;
  Engine engine = Engine::kNone;  // That must load the file.

  const FormatInfo& StoredFormat() const {
    return InfoOf(file.container).Stores(compression ? compression->format : output.format);
  }
  // What the file will say of its texels.
  TextureInfo StoredInfo() const {
    TextureInfo info = output;
    info.format = StoredFormat().format;
    info.exact_format = exact_format;
    return info;
  }

  friend bool operator==(const Recipe&, const Recipe&) = default;
};

// The recipe must have a compression.
EncodeSettings EncodeSettingsOf(const Recipe& recipe, Simd simd);

// "--format", or the flag of this texture's role where that is given.
std::string FormatFlagOf(const Recipe& recipe);
// For the fix of a finding: the flag that stores this texture in `format`, such as "--format f32".
std::string FlagToStore(Format format, const Recipe& recipe);

// What the search for the right quality puts in place of the options' first choice.
struct Trial {
  std::optional<Format> format;
  std::optional<Size> size;
  bool drops_rdo = false;
  std::optional<Fidelity> fidelity;
};

// What a recipe rests on beside the source, its usage and the options.
struct RecipeContext {
  const Helper* helper = nullptr;
  const SourceImage* reference = nullptr;  // The file of --like.
  bool is_in_gltf = false;
  Trial trial;
  bool may_drop_unread = false;  // One model alone takes it, so all its readers are known.
};

// `source` must be upright. Adds what the user should know to `findings`. Throws if it cannot be done.
Recipe ResolveRecipe(const SourceImage& source, const Usage& usage, const TextureOptions& options,
                     const RecipeContext& context, std::vector<Finding>& findings);

// --input-transfer sets a file's primaries aside with its curve, which is worth a warning unless they are
// BT.709's.
void WarnOfIgnoredPrimaries(const ColorTags& tags, const TextureOptions& options,
                            std::vector<Finding>& findings);

// The part of ResolveRecipe that asks what the source's color means.
ColorReading ResolveColorReading(const SourceImage& source, const Usage& role, const TextureOptions& options,
                                 std::vector<Finding>& findings, const Helper* helper = nullptr);

}  // namespace lintex
