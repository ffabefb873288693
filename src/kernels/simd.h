// Which instruction sets this build and this processor have.
#pragma once

#include <vector>

#include "lintex/types.h"

namespace lintex {

// From the plainest to the best.
const std::vector<Simd>& SupportedSimd();

// The best one for kAuto. Throws UsageError for one that is not supported here.
Simd ResolveSimd(Simd simd);

}  // namespace lintex
