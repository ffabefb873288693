// Options that contradict each other, whatever the texture is.
#pragma once

#include "lintex/options.h"

namespace lintex {

// Throws UsageError for these, and for a value that is out of its range.
void CheckOptions(const TextureOptions& options);

}  // namespace lintex
