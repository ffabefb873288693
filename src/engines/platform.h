// Which block formats the GPUs of a preset's platform lack.
#pragma once

#include "lintex/options.h"

namespace lintex {

// Such as BC1 for `mobile`, or ASTC for `desktop`. Plain formats and Basis Universal are at home everywhere.
bool IsForeignToPreset(Format format, Preset preset);

}  // namespace lintex
