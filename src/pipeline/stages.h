// The stages of Cook that follow Identify.
#pragma once

#include <memory>

#include "pipeline/mips/condition.h"
#include "pipeline/output/sink.h"
#include "pipeline/source/identify.h"

namespace lintex {

// Also puts what the output will be into `report`.
Recipe ChooseRecipe(const Identified& texture, const CookRequest& request, FileReport& report);

// A source that is ready for the filter.
struct Prepared {
  SourceImage source;  // With the recipe's edits made.
  Recipe recipe;       // What is still to be done.
  std::shared_ptr<const NormalSpread> spread;
  Simd simd = Simd::kAuto;
  const Helper* helper = nullptr;
  RowStream* stream = nullptr;  // Gives the rows of a source that has none.

  Conditioning How() const { return {recipe, simd, spread.get(), helper, stream}; }
};

Prepared Edit(SourceImage source, const Recipe& recipe, const CookRequest& request, FileReport& report);

// ChooseRecipe, and then Edit.
Prepared Prepare(Identified texture, const CookRequest& request, FileReport& report);

// The plain texels of all levels. The source is let go once they are made.
Texture FilterLevels(Prepared prepared, FileReport& report);

// The texels as the file stores them.
Texture CompressLevels(Texture plain, const Recipe& recipe, Simd simd, FileReport& report);

// FilterLevels, and then CompressLevels.
Texture MakeTexture(Prepared prepared, FileReport& report);

// For a texture of up to this, the memory that strips save is not worth setting up the encoder for each.
inline constexpr uint64_t kMostTexelsCompressedWhole = uint64_t{2048} * 2048;

// Whether rows can go on to the file as they are filtered, so that no level is ever held whole.
bool WritesRowByRow(const Recipe& recipe);
void WriteRowByRow(const Prepared& prepared, ByteSink& sink, FileReport& report);

// Filters, compresses and writes, in whichever of the two ways the recipe allows.
void Finish(Prepared prepared, ByteSink& sink, FileReport& report);

}  // namespace lintex
