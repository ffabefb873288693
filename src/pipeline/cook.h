// One texture from start to finish: decode, settle the usage, resolve the recipe, edit, filter, compress,
// write.
//
// Every command and the library go through here, or stop early in it. Each function fills in `report` as far
// as it gets, and throws the cause if the texture cannot be made. No stage changes what an earlier one made,
// so a decoded source may be the input of any number of requests.
#pragma once

#include "pipeline/stages.h"

namespace lintex {

void Cook(CookRequest request, ByteSink& sink, FileReport& report);

// Gives Cook's report and its errors, but for the error of block compression, and makes no texels.
void DryRun(const CookRequest& request, FileReport& report);

}  // namespace lintex
