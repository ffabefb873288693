// One texture from start to finish: decode, settle the role, resolve the recipe, edit, filter, compress,
// write.
//
// Every command and the library go through here, or stop early in it. Each function fills in `report` as far
// as it gets, and throws the cause if the texture cannot be made.
#pragma once

#include <optional>

#include "pipeline/identify.h"
#include "pipeline/mips/roughness.h"
#include "pipeline/sink.h"

namespace lintex {

void Cook(CookRequest request, ByteSink& sink, FileReport& report);

// Gives Cook's report and its errors, but for the error of block compression, and makes no texels.
void DryRun(const CookRequest& request, FileReport& report);

// The stages of Cook that follow Identify: Prepare, and then Finish for the file or MakeTexture for the
// texture.
struct Prepared {
  SourceImage source;  // With the recipe's edits made.
  Recipe recipe;
  std::optional<NormalSpread> spread;
  Simd simd = Simd::kAuto;
  const Helper* helper = nullptr;
};
Prepared Prepare(Identified identified, const CookRequest& request, FileReport& report);
void Finish(Prepared prepared, ByteSink& sink, FileReport& report);
Texture MakeTexture(Prepared prepared, FileReport& report);

}  // namespace lintex
