// The first stages of the pipeline: from the inputs to one image and its usage.
#pragma once

#include "pipeline/source/load.h"

namespace lintex {

struct Identified {
  SourceImage source;  // Upright, and joined if there are several pictures.
  Usage role;
};

// Decodes the request's pictures, swizzles, flips and joins them, and settles the usage of the result. All
// that goes into `report`, with the findings.
Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report);

// Whether the options move or remake the source's channels before its usage is settled, which takes its rows.
bool RearrangesSource(const TextureOptions& options);

}  // namespace lintex
