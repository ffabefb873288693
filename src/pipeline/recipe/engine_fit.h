// Making a texture one that its engine loads and reads rightly: its header, its size and its levels.
#pragma once

#include "engines/choice.h"
#include "pipeline/recipe/storage.h"

namespace lintex {

// What an engine makes of a texture in one storage, once all is done that may be done for it.
struct EngineFit {
  TextureOptions options;  // With the size and the levels that it needs.
  FileStyle style;
  TextureFile file;
  Judgment judgment = {Obstacle::kNone};
  bool is_resampled = false;  // To whole blocks or powers of two.
  std::string reason;         // Why its size or its levels were changed, if they were.
};

// Without an engine it changes nothing. The container must hold the storage's format.
EngineFit FitToEngine(const Storage& storage, const StorageNeeds& needs);

// Whether lintex may choose this storage by itself: the engine loads it and reads it rightly.
bool IsSoundChoice(const Storage& storage, const StorageNeeds& needs);

// Throws if the engine does not load it. Else adds what the user should know.
void ReportFit(const EngineFit& fit, const Storage& storage, const Recipe& recipe, const StorageNeeds& needs,
               std::vector<Finding>& findings);

// Whether the recipe's engine would also load it in another format and size.
bool LoadsAs(const Recipe& recipe, const TextureInfo& other);

TextureUse UseOf(const Usage& usage);

}  // namespace lintex
