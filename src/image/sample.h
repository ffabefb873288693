// A fixed sample of a few thousand texels, for statistics that need not be exact.
#pragma once

#include <vector>

#include "image/image.h"

namespace lintex {

// The same image always gives the same texels. NaN becomes 0, and the rest is clamped to -16..16.
std::vector<Rgba> SampleTexels(const Image& image);

}  // namespace lintex
