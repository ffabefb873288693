// The first stages of the pipeline: from the inputs to one image and its role.
#pragma once

#include "pipeline/request.h"

namespace lintex {

struct Identified {
  SourceImage source;  // Upright, and joined if there are several pictures.
  RoleDecision role;
};

enum class StoredMips { kSkip, kDecode };

// Decodes the request's pictures, joins them and settles their role. All that goes into `report`, with the
// findings.
Identified Identify(const CookRequest& request, StoredMips mips, FileReport& report);

// Decodes one input, and turns it upright.
SourceImage LoadInput(const CookInput& input, const CookRequest& request,
                      StoredMips mips = StoredMips::kSkip);

}  // namespace lintex
