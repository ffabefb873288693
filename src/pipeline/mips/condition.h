// Source and recipe in, the texels of every level out.
#pragma once

#include "pipeline/mips/roughness.h"
#include "pipeline/mips/row_writer.h"
#include "pipeline/mips/tile_cascade.h"
#include "pipeline/recipe/recipe.h"

namespace lintex {

struct Conditioning {
  const Recipe& recipe;
  Simd simd = Simd::kAuto;
  const NormalSpread* spread = nullptr;     // Needed if the recipe has roughness channels.
  const Helper* helper = nullptr;           // Needed if it has an OpenColorIO conversion.
  RowStream* stream = nullptr;              // Needed if the source is streamed.
  std::span<const NeighborTile> neighbors;  // Of a UDIM tile, if the filter reaches into them.
};

// Whether the filter makes a single pass over such a source, so that its rows may be streamed.
bool ReadsRowsOnce(PixelLayout layout, const Recipe& recipe);

// Both add what had to be repaired to `findings`.
void Condition(const SourceImage& source, const Conditioning& how, RowSink& sink,
               std::vector<Finding>& findings);
Texture Condition(const SourceImage& source, const Conditioning& how, std::vector<Finding>& findings);

// Adds the findings that Condition would, and makes no texels.
void SurveyValues(const SourceImage& source, const Conditioning& how, std::vector<Finding>& findings);

}  // namespace lintex
