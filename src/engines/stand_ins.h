// The formats that may take the place of one that an engine does not load, or that a container does not hold.
#pragma once

#include <vector>

#include "image/format.h"
#include "lintex/options.h"

namespace lintex {

// `format` first. Then the other block formats of the preset's platform, and then the plain formats that hold
// what it does, from the nearest on.
std::vector<Format> StandInsFor(Format format, Preset preset);

// For a container that takes none of those: whatever else may serve, even for a platform other than the
// preset's, or at the cost of clipping HDR.
std::vector<Format> LastResortsFor(Format format, Preset preset);

// The preset that chooses formats of that family; none for a plain format.
Preset PresetOfFamily(const TexelFormat& format);

}  // namespace lintex
