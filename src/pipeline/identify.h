// The first stages of the pipeline: from the inputs to one image and its role.
#pragma once

#include "pipeline/request.h"

namespace lintex {

struct Identified {
  SourceImage source;  // Upright, and joined if there are several pictures.
  Usage role;
};

// Which of a file's own mips are decoded.
enum class StoredMips {
  kSkip,
  kAsNeeded,  // For --mips keep; and to warn where new mips will replace authored ones.
  kAll,
};

// Decodes the request's pictures, swizzles, flips and joins them, and settles the role of the result. All
// that goes into `report`, with the findings.
Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report);

// Decodes one input, and turns it upright.
SourceImage LoadInput(const CookInput& input, const CookRequest& request,
                      StoredMips mips = StoredMips::kSkip);

}  // namespace lintex
