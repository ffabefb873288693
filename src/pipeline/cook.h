// One texture from start to finish: decode, settle the usage, resolve the recipe, edit, filter, compress,
// write.
//
// Every command and the library go through here, or stop early in it. Each function fills in `report` as far
// as it gets, and throws the cause if the texture cannot be made. No stage changes what an earlier one made,
// so a decoded source may be the input of any number of requests.
#pragma once

#include "pipeline/stages.h"

namespace lintex {

// Returns the recipe that the file was made by.
Recipe Cook(CookRequest request, ByteSink& sink, FileReport& report);

// Gives Cook's report and its errors without compressing, so it knows nothing of the quality floor. Only
// under
// --smallest does it make texels, since the format and the size then follow from them.
void DryRun(const CookRequest& request, FileReport& report);

}  // namespace lintex
