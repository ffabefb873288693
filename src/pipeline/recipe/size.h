// The size of level 0: --size, --max-size, --round-size and --pad.
#pragma once

#include "image/format.h"
#include "image/shape.h"
#include "lintex/options.h"

namespace lintex {

struct Sizing {
  Shape content;  // What the source is resampled to.
  Shape whole;    // The same, or more where the right and bottom edges are extended.
};

// Throws if the options cannot be met for this source.
Sizing ResolveSize(const Shape& source, const TextureOptions& options, const FormatInfo& format);

}  // namespace lintex
