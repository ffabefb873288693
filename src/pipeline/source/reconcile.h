// Making one role and one meaning of values hold for all the parts of a cube, an array or a volume.
#pragma once

#include "pipeline/source/identify.h"

namespace lintex {

// Changes `part` or `whole` to agree, or throws if they cannot.
void ReconcilePart(Identified& part, Usage& whole, const TextureOptions& options,
                   std::vector<Finding>& findings);

}  // namespace lintex
