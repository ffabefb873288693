// What the checks look at.
#pragma once

#include <vector>

#include "check/shades.h"
#include "engines/engine.h"
#include "pipeline/recipe/recipe.h"
#include "usage/name_hint.h"
#include "usage/pixel_stats.h"

namespace lintex {

struct Subject {
  const SourceImage& source;  // With its stored mips.
  const TextureOptions& options;
  Usage role;
  NameHint name;

  PixelStats stats;
  const EngineInfo* engine = nullptr;  // That must load it, if it is cooked.

  bool is_cooked() const { return source.stored_format.has_value(); }
};

// Calls `visit` with the stored value of each texel and its position.
template <typename Visit>
void ForEachTexel(const Image& image, const Visit& visit) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) visit(image.At(x, y), x, y);
  }
}

// At most `side` x `side` of the image's texels, evenly spread, unfiltered, as RGBA of the same depth.
Image Thin(const Image& image, int side);

// Whether a normal map is one, and a sound one, and whether any other map is a normal map in disguise.
void CheckNormals(const Subject& subject, std::vector<Finding>& findings);

// Whether a rule gives a role that both the name and the pixels deny.
void CheckRuledRole(const Subject& subject, const Evidence& evidence, std::vector<Finding>& findings);

// For a cooked file: whether the engine loads it, and reads it rightly.
void CheckForEngine(const Subject& subject, const EngineInfo& engine, std::vector<Finding>& findings);

// For a color map: whether its mips were averaged in gamma space, and signs of a curve too many.
void CheckMips(const SourceImage& source, const Shades& shades, std::vector<Finding>& findings);
void CheckCurveCount(const Subject& subject, const Shades& shades, std::vector<Finding>& findings);

}  // namespace lintex
