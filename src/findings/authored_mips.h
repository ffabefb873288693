// Whether the mips that a file holds could be made again from its level 0.
#pragma once

#include <optional>

#include "image/source_image.h"

namespace lintex {

// The first of `source.mips` that is no plain reduction of the levels above it, as those of a prefiltered
// cube or a fade with distance are not. Any common filter counts as plain, in linear light or in gamma space,
// with or without alpha weights, and for a normal map with or without renormalizing.
std::optional<int> FindAuthoredLevel(const SourceImage& source, Role role);

}  // namespace lintex
