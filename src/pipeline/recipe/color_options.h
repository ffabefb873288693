// What --input-colorspace, --output-colorspace and --ocio ask for.
#pragma once

#include <optional>
#include <vector>

#include "codecs/helper.h"
#include "color/spaces.h"
#include "lintex/options.h"
#include "lintex/report.h"
#include "usage/usage.h"

namespace lintex {

// Between a space of an OpenColorIO config and linear light.
struct OcioLink {
  OcioConversion conversion;
  Chromaticities linear_primaries;  // Of the config's linear space at the other end.

  friend bool operator==(const OcioLink&, const OcioLink&) = default;
};

// The space of --input-colorspace: the config's, or a built-in one. Neither is set for "data" and the like.
struct GivenSpace {
  std::optional<OcioLink> ocio;
  std::optional<ColorSpace> built_in;
};

// Throws UsageError for names and combinations that can be judged without reading the config.
void CheckColorOptions(const TextureOptions& options);

// Of --output-transfer, or of a built-in --output-colorspace.
std::optional<Transfer> OutputCurveOf(const TextureOptions& options);

// The options, with --input-colorspace set to the space that an --ocio config has for the file `name`: the
// one that the file records, or else that of the config's file rules. A flag or a material outranks both.
TextureOptions WithSpaceOfFile(TextureOptions options, const ColorTags& tags, const Usage& usage,
                               std::string_view name, const Helper* helper, std::vector<Finding>& findings);

// The option must be set. Throws if neither the config nor lintex knows the name.
GivenSpace FindInputSpace(const TextureOptions& options, const Helper* helper,
                          std::vector<Finding>& findings);

struct OcioOutput {
  OcioLink link;
  bool has_tags = false;  // Whether a curve and primaries that files can name describe the space.

  friend bool operator==(const OcioOutput&, const OcioOutput&) = default;
};

// Sets the curve and the primaries that --output-colorspace stands for. Returns the conversion, if it is the
// config's. As in OpenColorIO, one from or to a space of data changes no value.
std::optional<OcioOutput> ExpandOutputSpace(TextureOptions& options, const Helper* helper,
                                            std::vector<Finding>& findings);

}  // namespace lintex
