// The stages of Cook that follow Identify.
#pragma once

#include <memory>

#include "blocks/error_sum.h"
#include "pipeline/mips/condition.h"
#include "pipeline/output/sink.h"
#include "pipeline/source/identify.h"

namespace lintex {

// Also puts what the output will be into `report`.
Recipe ChooseRecipe(const Identified& texture, const CookRequest& request, FileReport& report,
                    const Trial& trial = {});

// A source that is ready for the filter.
struct Prepared {
  SourceImage source;  // With the recipe's edits made.
  Recipe recipe;       // What is still to be done.
  std::shared_ptr<const NormalSpread> spread;
  Simd simd = Simd::kAuto;
  const Helper* helper = nullptr;
  RowStream* stream = nullptr;  // Gives the rows of a source that has none.
  std::vector<NeighborTile> neighbors;

  Conditioning How() const { return {recipe, simd, spread.get(), helper, stream, neighbors}; }
};

Prepared Edit(SourceImage source, const Recipe& recipe, const CookRequest& request, FileReport& report);

// ChooseRecipe, and then Edit.
Prepared Prepare(Identified texture, const CookRequest& request, FileReport& report);

// The plain texels of all levels. The source is let go once they are made.
Texture FilterLevels(Prepared prepared, FileReport& report);

// A texture as its file stores it.
struct Made {
  std::optional<Texture> texture;     // Empty where it is in the sink already.
  std::optional<VisibleError> error;  // Of a lossy one.
};

Made CompressLevels(Texture plain, const Recipe& recipe, Simd simd, FileReport& report);

// FilterLevels, and then CompressLevels.
Texture MakeTexture(Prepared prepared, FileReport& report);

// Begins the sink's file, filters and compresses. Where the recipe allows it, rows go on to the file at once,
// so that no level is ever held whole.
Made Make(Prepared prepared, ByteSink& sink, FileReport& report);

// Writes what Make has not.
void Write(const Made& made, const Recipe& recipe, ByteSink& sink);

}  // namespace lintex
