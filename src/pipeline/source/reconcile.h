// Making one role and one meaning of values hold for all the parts of a cube, an array or a volume.
#pragma once

#include <span>

#include "lintex/options.h"
#include "pipeline/source/identified.h"

namespace lintex {

// Changes `part` or `whole` to agree, or throws if they cannot.
void ReconcilePart(Identified& part, Usage& whole, const TextureOptions& options,
                   std::vector<Finding>& findings);

// Gives `whole` the alpha of the part that tells best what it holds. An opaque part tells nothing.
void ReconcileAlpha(std::span<const Identified> parts, Usage& whole);

// Has `whole` keep every texel and every channel that any part needs kept.
void ReconcileReading(std::span<const Identified> parts, Usage& whole);

}  // namespace lintex
