// The presets, and which block formats the GPUs of their platforms lack.
#pragma once

#include "base/words.h"
#include "lintex/options.h"

namespace lintex {

Words<Preset> WordsFor(Preset);

// Such as BC1 for `mobile`, or ASTC for `desktop`. Plain formats and Basis Universal are at home everywhere.
bool IsForeignToPreset(Format format, Preset preset);

}  // namespace lintex
