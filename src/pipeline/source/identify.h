// The first stages of the pipeline: from the inputs to one image and its usage.
#pragma once

#include "pipeline/source/arrange.h"
#include "pipeline/source/load.h"

namespace lintex {

// Decodes the request's pictures, swizzles, flips and joins them, and settles the usage of the result. All
// that goes into `report`, with the findings.
Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report);

}  // namespace lintex
